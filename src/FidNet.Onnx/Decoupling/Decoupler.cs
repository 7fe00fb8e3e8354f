namespace FidNet;

/// <summary>Turns 13C–13C multiplets into singlets. Load it once; it serves any number of threads.</summary>
public sealed class Decoupler : IDisposable
{
    private readonly OnnxModel model;
    private bool disposed;

    /// <summary>Loads a model: the task's bundled one, unless the options name another.</summary>
    /// <exception cref="InputException">The task is not decoupling, or the model is missing, damaged or for another task.</exception>
    /// <exception cref="DeviceException">A named device, or ONNX Runtime itself, does not work.</exception>
    public Decoupler(ModelTask task, ModelOptions? options = null) => model = task is ModelTask.Hnca or ModelTask.Con or ModelTask.CtCp or ModelTask.Ca
        ? OnnxModel.Load(options ?? new(), task)
        : throw new InputException($"{task} is not a decoupling task. Use Hnca, Con, CtCp or Ca.");

    /// <summary>The model that was loaded.</summary>
    public ModelInfo Model => model.Info;

    /// <summary>Where it runs, and why.</summary>
    public DeviceChoice Device => model.Device;

    /// <inheritdoc cref="Decouple(NmrData, ProcessingOptions, IProgress{double}?, CancellationToken)"/>
    public FidResult Decouple(NmrData coupled, IProgress<double>? progress = null, CancellationToken cancellation = default) => Decouple(coupled, new(), progress, cancellation);

    /// <summary>Decouples a 2D or 3D data set.</summary>
    /// <param name="coupled">Data with the split axis as complex FIDs, and the others transformed. That axis is indirect for HNCA, and otherwise direct and phased.</param>
    /// <param name="options">Known phases, and the stride.</param>
    /// <param name="progress">Is told the share done, from 0 to 1, on a worker's thread.</param>
    /// <param name="cancellation">Stops the run, within a batch.</param>
    /// <exception cref="InputException">An axis is in the wrong domain. The message names the missing step.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public FidResult Decouple(NmrData coupled, ProcessingOptions options, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        using var job = Plan(coupled, options, cancellation);
        return job.Run(progress);
    }

    /// <summary>Decouples a plane held as interleaved complex values.</summary>
    /// <param name="coupled">[FID, point, real or imaginary]. The FIDs are neighbours along a transformed axis.</param>
    /// <param name="points">Complex points in a FID.</param>
    /// <param name="sweepWidth">The FIDs' sweep width in Hz.</param>
    /// <param name="destination">Receives the same shape. Where a FID is cut, the rest is zero.</param>
    /// <param name="cancellation">Stops the run, within a batch.</param>
    /// <returns>The phases and warnings.</returns>
    /// <exception cref="InputException">A span's length does not fit the number of points.</exception>
    public FidResult Decouple(ReadOnlySpan<float> coupled, int points, double sweepWidth, Span<float> destination, CancellationToken cancellation = default)
    {
        FidSource.RequireRoom(destination.Length, coupled.Length);
        var time = new NmrAxis("13C", AxisDomain.Time, SamplingSchedule.CheckGrid([points])[0], sweepWidth, 1, 0);
        var result = Decouple(FidSource.FromFids(coupled, time, direct: Model.Task != ModelTask.Hnca), null, cancellation);
        var (fids, count) = (FidSource.ToFids(result.Data), coupled.Length / time.Extent);
        destination.Clear();
        for (var fid = 0; fid < count; fid++)
        {
            fids.AsSpan(fid * (fids.Length / count), fids.Length / count).CopyTo(destination[(fid * time.Extent)..]);
        }

        return result;
    }

    /// <summary>Decouples one NMRPipe stream into another. Both stay open, and nothing is written unless it succeeds.</summary>
    /// <returns>The confidence map, phases and warnings.</returns>
    /// <exception cref="InputException">The stream is not NMRPipe data in the right domain.</exception>
    public FidResult Decouple(Stream coupled, Stream destination, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var result = Decouple(NmrPipe.Read(coupled), progress, cancellation);
        NmrPipe.Write(destination, result.Data);
        return result;
    }

    /// <summary>Frees the model. No call may be under way.</summary>
    public void Dispose()
    {
        disposed = true;
        model.Dispose();
    }

    internal WindowJob Plan(NmrData coupled, ProcessingOptions options, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var warnings = new List<string>();
        var source = DecouplingInput.Open(coupled, Model, warnings);
        var (survey, time) = (new Survey(source, cancellation), source.Layout.FidAxes[0]);
        var phases = PhaseSearch.Find(source, survey, time.IsDirect ? [AsGiven(options)] : options.Phases);
        if (time.IsDirect)
        {
            CheckDirect(source, survey, phases[0], warnings);
        }

        var seconds = time.Points / time.SweepWidth;
        if (Model.AcquisitionTime is { } trained && !trained.Contains(seconds))
        {
            warnings.Add(Invariant($"The acquisition time of {seconds:0.###} s is outside the range that {Model.Name} was trained for, {trained} s."));
        }

        if (Model.Points is { } points && !points.Contains(time.Points))
        {
            warnings.Add(Invariant($"FIDs of {time.Points} complex points are outside the range that {Model.Name} is meant for, {points}."));
        }

        // A CA singlet is four times as tall as each of its lines, and so is any noise taken for one: that model needs a margin.
        survey.Noise = Math.Min(survey.Noise, DecouplingInput.SpectralNoise(source, phases[0])) * (Model.Task == ModelTask.Ca ? 1.25f : 1);
        survey.SingletShare = Model.Task == ModelTask.Hnca ? DecouplingInput.SingletShare(survey, time) : 0;
        return new(model, source, survey, phases, options, warnings, cancellation);
    }

    /// <summary>A directly detected FID is taken as phased, as the original tool takes it.</summary>
    private static PhaseHint AsGiven(ProcessingOptions options) =>
        options.Phases is [var hint, ..] ? new(hint.P0 ?? 0, hint.P1 ?? 0, hint.Alternate ?? false) : new(0, 0, false);

    private static void CheckDirect(FidSource source, Survey survey, Phase given, List<string> warnings)
    {
        var strongest = survey.Strongest(8, 1);
        DecouplingInput.CheckStart(survey.Read(strongest), source.Layout.Length, warnings);
        var best = PhaseSearch.Find(source, survey, [new(null, given.P1, false)])[0].P0;
        if (strongest.Length > 1 && Math.Abs(Math.IEEERemainder(best - given.P0, 180)) > 45)
        {
            warnings.Add(Invariant($"The direct axis does not look phased: its lines are absorptive near p0 = {best:0}. Phase it first, or pass --p0."));
        }
    }
}
