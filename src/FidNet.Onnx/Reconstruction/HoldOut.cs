namespace FidNet;

/// <summary>Hides some measured points of the strongest windows, reconstructs without them, and compares.</summary>
internal sealed class HoldOut : IQualityCheck
{
    private const int Folds = 4;
    private readonly IWindowMethod method;
    private readonly WindowJob job;
    private readonly Survey survey;
    private readonly FidBlock[] windows;
    private readonly int[][] folds;

    public HoldOut(IWindowMethod method, WindowJob job, Survey survey)
    {
        (this.method, this.job, this.survey) = (method, job, survey);
        var (layout, cells) = (job.Source.Layout, job.Source.Schedule.Distinct);
        windows = survey.Strongest(Math.Clamp(layout.Lines * layout.Planes / 24, 2, 24), method.Info.WindowWidth);

        // An unbroken run of first points is never missing in use, so hiding those would test nothing real.
        var candidates = cells.Skip(Math.Clamp(cells.TakeWhile((cell, i) => cell == i).Count(), 1, Math.Max(1, cells.Length / 4))).ToArray();
        var spacing = Math.Max(Folds, Math.Min(8, candidates.Length));
        folds = cells.Length < 5 ? [] : [.. Enumerable.Range(0, Folds).Select(fold => candidates.Where((_, i) => i % spacing == fold * spacing / Folds).ToArray())];
    }

    public int Windows => folds.Length * windows.Length;

    public HoldOutQuality? Run(List<string> warnings, Action<int> finished)
    {
        var (schedule, length, width) = (job.Task.Schedule, job.Task.Length, method.Info.WindowWidth);
        var (measured, noise) = (survey.Read(windows), survey.Noise / survey.Scale);
        job.Turn(measured);
        var (predicted, error, signal, count) = (new float[measured.Length], 0.0, 0.0, 0);
        foreach (var hidden in folds)
        {
            var (input, positions) = (measured.ToArray(), new SamplingSchedule(schedule.Sizes, hidden).Positions());
            int[] places = [.. Enumerable.Range(0, measured.Length / length).SelectMany(fid => positions.Select(position => (fid * length) + position))];
            Array.ForEach(places, place => input[place] = 0);
            using var window = new SlidingWindow(method, job.Task with { Schedule = new(schedule.Sizes, [.. schedule.Distinct.Except(hidden)]) }, noise, width);
            window.Run(input, measured.Length / length, predicted, finished);
            foreach (var place in places)
            {
                (error, signal, count) = (error + Math.Pow(predicted[place] - measured[place], 2), signal + Math.Pow(measured[place], 2), count + 1);
            }
        }

        if (count == 0 || signal == 0)
        {
            warnings.Add("Too few points were measured to test the reconstruction. Do not trust it.");
            return null;
        }

        var quality = new HoldOutQuality(Math.Sqrt(error / count) / Math.Max(noise, 1e-7), Math.Sqrt(Math.Max(error - (count * (double)noise * noise), 0) / signal));
        if (quality.ErrorToSignal > 0.45 && quality.ErrorToNoise > 1.5)
        {
            warnings.Add(Invariant($"The sampling is too sparse for this spectrum, or the schedule is not this experiment's: hidden points were missed by {100 * quality.ErrorToSignal:0}% of their size. Expect lost and false peaks."));
        }

        return quality;
    }
}
