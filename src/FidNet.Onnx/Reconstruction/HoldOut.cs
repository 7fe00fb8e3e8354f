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

    /// <summary>
    /// Where every FID holds signal, the survey overstates the noise, and a model told so would shrink the peaks. No
    /// prediction can beat the true noise, so this lowers the estimate for as long as one does.
    /// </summary>
    public void LimitNoise()
    {
        for (var round = 0; round < 6 && folds.Length > 0; round++)
        {
            var error = (float)Measure([folds[round % Folds]], null).Error * survey.Scale;
            if (!(error < 0.85f * survey.Noise))
            {
                return;
            }

            survey.Noise = 0.7f * error;
        }
    }

    public HoldOutQuality? Run(List<string> warnings, Action<int> finished)
    {
        var ((error, signal), noise) = (Measure(folds, finished), (double)survey.Noise / survey.Scale);
        if (!(signal > 0))
        {
            warnings.Add("Too few points were measured to test the reconstruction. Do not trust it.");
            return null;
        }

        var quality = new HoldOutQuality(error / Math.Max(noise, 1e-7), Math.Sqrt(Math.Max((error * error) - (noise * noise), 0)) / signal);
        if (quality.ErrorToSignal > 0.45 && quality.ErrorToNoise > 1.5)
        {
            warnings.Add(Invariant($"The sampling is too sparse for this spectrum, or the schedule is not this experiment's: hidden points were missed by {100 * quality.ErrorToSignal:0}% of their size. Expect lost and false peaks."));
        }

        return quality;
    }

    /// <summary>The RMS of the errors at the hidden points, and of those points. NaN if there are none.</summary>
    private (double Error, double Signal) Measure(int[][] hiddenSets, Action<int>? finished)
    {
        var (schedule, length, measured) = (job.Task.Schedule, job.Task.Length, survey.Read(windows));
        job.Turn(measured);
        var (predicted, error, signal, count) = (new float[measured.Length], 0.0, 0.0, 0);
        foreach (var hidden in hiddenSets)
        {
            var (input, positions) = (measured.ToArray(), new SamplingSchedule(schedule.Sizes, hidden).Positions());
            int[] places = [.. Enumerable.Range(0, measured.Length / length).SelectMany(fid => positions.Select(position => (fid * length) + position))];
            Array.ForEach(places, place => input[place] = 0);
            var task = job.Task with { Schedule = new(schedule.Sizes, [.. schedule.Distinct.Except(hidden)]) };
            using var window = new SlidingWindow(method, task, survey.Noise / survey.Scale, method.Info.WindowWidth);
            window.Run(input, measured.Length / length, predicted, finished);
            foreach (var place in places)
            {
                (error, signal, count) = (error + Math.Pow(predicted[place] - measured[place], 2), signal + Math.Pow(measured[place], 2), count + 1);
            }
        }

        return (Math.Sqrt(error / count), Math.Sqrt(signal / count));
    }
}
