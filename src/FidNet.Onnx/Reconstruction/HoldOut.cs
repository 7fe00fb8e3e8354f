using FidNet.Messages;
using FidNet.Reconstruction.Extension;
using FidNet.Runs;
using FidNet.Spectra;

namespace FidNet.Reconstruction;

/// <summary>Hides some measured points of the strongest windows, reconstructs without them, and compares.</summary>
internal sealed class HoldOut : IQualityCheck
{
    // Each fold hides an eighth of the points, which hardly changes the density.
    private const int Folds = 4;
    private const int HiddenEvery = 8;
    private const int FewestPoints = 5;

    // One window for so many FIDs keeps the test to a small part of the run.
    private const int FidsPerWindow = 24;
    private const int MostWindows = 24;

    // A model with wide windows takes each FID once, so its run is shorter, and its test must be too.
    private const int FidsPerWideWindow = 100;
    private const int MostWideWindows = 8;

    // With this many points, two folds hide enough of them for such a model.
    private const int ManyPoints = 64;

    // On real spectra, an excess above this goes with lost peaks, unless the error is little more than the noise.
    private const double UnsoundExcess = 0.45;
    private const double ClearlyAboveNoise = 1.5;

    // Where peaks fill the spectrum, the excess is no ridge of a few tall ones: it is in the heights of all.
    private const double UnsoundCrowdedExcess = 0.25;

    // An error this far under the stated noise is no chance. The level is then put a little under that error.
    private const float ClearlyBelowNoise = 0.85f;
    private const float NoiseToError = 0.7f;
    private const int NoiseRounds = 6;

    // The rounding of float32, for data with no noise.
    private const double LeastNoise = 1e-7;

    private readonly ModelFeed feed;
    private readonly SamplingSchedule schedule;

    private readonly FidBlock[] windows;
    private readonly int[][] folds;
    private readonly bool isExtension;
    private (ModelFeed Feed, int[] Hidden, Misses Misses)? lastTrial;

    /// <summary>An end is much harder to predict than a gap, so an extension is tested on the last points.</summary>
    public HoldOut(ModelFeed feed, Lengthening? lengthening = null)
    {
        this.feed = feed;
        var steps = WindowSteps.Narrow(feed.Method.Info);
        var wide = feed.Method.Info.Design.Overlap > 0;
        (var survey, schedule) =
            feed.Planes > 1 ? (feed.Survey.OfMeanPlane(), feed.Source.Schedule) : feed.Survey.OfOneSchedule();
        var count = Math.Clamp(
            survey.Energy.Count / (wide ? FidsPerWideWindow : FidsPerWindow),
            2,
            wide ? MostWideWindows : MostWindows
        );
        windows = survey.Strongest(count, steps.Width);
        var cells = schedule.Distinct;
        var isPlenty = wide && cells.Length >= ManyPoints;
        folds = [.. ChooseFolds(cells).Where((_, fold) => !isPlenty || fold % 2 == 0)];
        isExtension = lengthening is { IsNone: false } && schedule.IsUnbroken;
        if (lengthening is { IsNone: false } && folds.Length > 0)
        {
            folds = [.. isExtension ? [] : folds, lengthening.LastPoints(schedule)];
        }
    }

    /// <summary>A test of the same windows that has been made already, and whose folds need not be run again.</summary>
    public HoldOut? Earlier { get; init; }

    public int Windows => folds.Length * windows.Length;

    /// <summary>
    /// Where every FID holds signal, the survey overstates the noise, and a model told so would shrink the peaks. No
    /// prediction can beat the true noise, so this lowers the estimate for as long as one does.
    /// </summary>
    public ModelFeed WithNoiseLimited(CancellationToken cancellation)
    {
        var limited = feed;
        for (var round = 0; round < NoiseRounds && folds.Length > 0; round++)
        {
            var hidden = folds[round % folds.Length];
            lastTrial = (limited, hidden, Measure(limited, hidden, counter: null, cancellation));
            var error =
                (float)Math.Sqrt(lastTrial.Value.Misses.Error / lastTrial.Value.Misses.Count) * feed.Survey.Scale;
            if (!(error < ClearlyBelowNoise * limited.Survey.Noise))
            {
                break;
            }

            limited = feed with { Survey = feed.Survey with { Noise = NoiseToError * error } };
        }

        return limited;
    }

    public CheckResult Run(WindowCounter counter, CancellationToken cancellation)
    {
        var misses = Crew.Map(folds, hidden => Known(hidden, counter) ?? Measure(feed, hidden, counter, cancellation));
        var count = misses.Sum(fold => fold.Count);
        var error = Math.Sqrt(misses.Sum(fold => fold.Error) / count);
        var signal = Math.Sqrt(misses.Sum(fold => fold.Signal) / count);
        if (!(signal > 0))
        {
            return new(
                Quality: null,
                NoticeKind.Untested.Of($"Too few points were measured to test the reconstruction. Do not trust it.")
            );
        }

        double noise = feed.Survey.ScaledNoise;

        // A design that finds the noise by itself has had no need of a limit until now.
        var isOverstated =
            feed.Method.Info.Design is { GivesTrueHeights: true, ShrinksByNoise: false }
            && error < ClearlyBelowNoise * noise;
        noise = isOverstated ? NoiseToError * error : noise;
        var excess = Math.Sqrt(Math.Max((error * error) - (noise * noise), 0));
        var quality = new HoldOutQuality(error / Math.Max(noise, LeastNoise), excess / signal);
        var limit = feed.Survey.IsCrowded ? UnsoundCrowdedExcess : UnsoundExcess;
        var isUnsound = quality.ErrorToSignal > limit && quality.ErrorToNoise > ClearlyAboveNoise;
        return new(quality, isUnsound ? Doubt(100 * quality.ErrorToSignal) : null)
        {
            Errors = () => feed.Planes == 1 ? InSpectra(misses, noise, cancellation) : [],
        };
    }

    /// <summary>Each FID's error under the usual window, if its gaps are missed as its hidden points were.</summary>
    private HeldOutError[] InSpectra(Misses[] misses, double noise, CancellationToken cancellation)
    {
        var steps = WindowSteps.Narrow(feed.Method.Info);
        var task = feed.TaskFor(schedule, steps, cancellation);
        double Power(int cell) => Math.Pow(task.Window(cell), 2);
        var measured = schedule.Distinct.Sum(Power);
        var gaps = Enumerable.Range(0, schedule.GridCells).Sum(Power) - measured;
        var places = feed.Form.Places(schedule);
        var powerAt = new double[feed.Form.Length];
        for (var i = 0; i < places.Length; i++)
        {
            powerAt[places[i]] = Power(schedule.Distinct[i / schedule.Components]);
        }

        var errors = new double[windows.Length * steps.Width];
        var weights = new double[errors.Length];
        foreach (var value in misses.SelectMany(fold => fold.Values))
        {
            var (fid, place) = Math.DivRem(value.Place, powerAt.Length);
            errors[fid] += powerAt[place] * value.SquaredError;
            weights[fid] += powerAt[place];
        }

        HeldOutError Of(int fid)
        {
            var window = windows[fid / steps.Width];
            var variance = (errors[fid] / weights[fid] * gaps) + (noise * noise * measured);
            return new(window.Plane, window.First + (fid % steps.Width), variance);
        }

        return [.. Enumerable.Range(0, errors.Length).Select(Of)];
    }

    private Notice Doubt(double percent) =>
        isExtension
            ? NoticeKind.ExtensionUnsure.Of(
                $"The FIDs are too short or too crowded to extend well: their last points, when hidden, were missed "
                    + $"by {percent:0}% of their size. Check close peaks against the spectrum without {Setting.Extend}."
            )
        : feed.Source.Data.Provenance.HasFaults
            ? NoticeKind.TooSparse.Of(
                $"Hidden points were missed by {percent:0}% of their size, as they would be with the faulty FIDs. Expect lost and false peaks."
            )
        : NoticeKind.TooSparse.Of(
            $"The sampling is too sparse for this spectrum, or the schedule is not this experiment's: "
                + $"hidden points were missed by {percent:0}% of their size. Expect lost and false peaks."
        );

    private static int[][] ChooseFolds(int[] cells)
    {
        if (cells.Length < FewestPoints)
        {
            return [];
        }

        // An unbroken run of first points is never missing in use, so hiding those would test nothing real.
        var unbroken = cells.TakeWhile((cell, i) => cell == i).Count();
        var candidates = cells[Math.Clamp(unbroken, 1, cells.Length / 4)..];
        var spacing = Math.Clamp(candidates.Length, Folds, HiddenEvery);
        return
        [
            .. Enumerable
                .Range(0, Folds)
                .Select(fold => candidates.Where((_, i) => i % spacing == fold * spacing / Folds).ToArray()),
        ];
    }

    private Misses? Known(int[] hidden, WindowCounter counter)
    {
        if (
            Earlier?.lastTrial is not { } trial
            || !ReferenceEquals(trial.Feed, feed)
            || !trial.Hidden.SequenceEqual(hidden)
        )
        {
            return null;
        }

        counter.Add(windows.Length);
        return trial.Misses;
    }

    private Misses Measure(ModelFeed tested, int[] hidden, WindowCounter? counter, CancellationToken cancellation) =>
        new(new HiddenPoints(tested, schedule, windows).Predict(hidden, counter, cancellation));

    /// <summary>One fold's hidden values, with the summed squares of their errors and of themselves.</summary>
    private sealed record Misses(HiddenValue[] Values)
    {
        public double Error { get; } = Values.Sum(value => value.SquaredError);

        public double Signal { get; } = Values.Sum(value => Math.Pow(value.Measured, 2));

        public int Count => Values.Length;
    }
}
