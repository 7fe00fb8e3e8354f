namespace FidNet;

/// <summary>Fills in the points that a NUS experiment skipped. Load it once; it serves any number of threads.</summary>
public sealed class NusReconstructor : IDisposable
{
    private readonly IWindowMethod method;
    private readonly Lazy<OnnxModel>? planes;
    private bool disposed;

    /// <summary>Loads a model. With none named, 2D data use the bundled <c>nus</c> and 3D data <c>nus3d</c>.</summary>
    /// <exception cref="InputException">The model is missing, damaged or for another task.</exception>
    /// <exception cref="DeviceException">A named device, or ONNX Runtime itself, does not work.</exception>
    public NusReconstructor(ModelOptions? options = null)
    {
        method = OnnxModel.Load(options ??= new(), ModelTask.Nus, ModelTask.Nus3D);
        planes = options.Model is null ? new(() => OnnxModel.Load(options with { Device = method.Device.Device }, ModelTask.Nus3D)) : null;
    }

    internal NusReconstructor(IWindowMethod method) => this.method = method;

    /// <summary>The model that was loaded.</summary>
    public ModelInfo Model => method.Info;

    /// <summary>Where it runs, and why.</summary>
    public DeviceChoice Device => method.Device;

    /// <inheritdoc cref="Reconstruct(NmrData, SamplingSchedule, ProcessingOptions, IProgress{double}?, CancellationToken)"/>
    public FidResult Reconstruct(NmrData measured, SamplingSchedule schedule, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        Reconstruct(measured, schedule, new(), progress, cancellation);

    /// <summary>Reconstructs a 2D or 3D data set. Indirect phases are worked out, and need not be applied.</summary>
    /// <param name="measured">Data with the direct axis transformed and phased: the measured rows in the schedule's order, or the grid with zeros between them.</param>
    /// <param name="schedule">The points that were measured.</param>
    /// <param name="options">Known phases, and the stride.</param>
    /// <param name="progress">Is told the share done, from 0 to 1, on a worker's thread.</param>
    /// <param name="cancellation">Stops the run, within a batch.</param>
    /// <exception cref="InputException">The data are in the wrong domain, or do not fit the schedule or the model.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public FidResult Reconstruct(NmrData measured, SamplingSchedule schedule, ProcessingOptions options, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        using var job = Plan(measured, schedule, options, cancellation);
        return job.Run(progress);
    }

    /// <summary>Reconstructs a plane held as interleaved complex values.</summary>
    /// <param name="measured">[FID, schedule entry, real or imaginary]. The FIDs are neighbours along the transformed direct axis.</param>
    /// <param name="schedule">The points that were measured, on one axis.</param>
    /// <param name="destination">Receives [FID, grid point, real or imaginary].</param>
    /// <param name="cancellation">Stops the run, within a batch.</param>
    /// <returns>The phases, quality and warnings.</returns>
    /// <exception cref="InputException">A span's length does not fit the schedule.</exception>
    public FidResult Reconstruct(ReadOnlySpan<float> measured, SamplingSchedule schedule, Span<float> destination, CancellationToken cancellation = default)
    {
        var data = FidSource.FromFids(measured, new("Y", AxisDomain.Time, schedule.Count, 1, 1, 0));
        FidSource.RequireRoom(destination.Length, 2L * data.Shape[0].Points * schedule.GridCells);
        var result = Reconstruct(data, schedule, null, cancellation);
        FidSource.ToFids(result.Data).CopyTo(destination);
        return result;
    }

    /// <summary>Reconstructs one NMRPipe stream into another. Both stay open, and nothing is written unless it succeeds.</summary>
    /// <returns>The confidence map, phases, quality and warnings.</returns>
    /// <exception cref="InputException">The stream is not NMRPipe data that fit the schedule.</exception>
    public FidResult Reconstruct(Stream measured, SamplingSchedule schedule, Stream destination, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var result = Reconstruct(NmrPipe.Read(measured), schedule, progress, cancellation);
        NmrPipe.Write(destination, result.Data);
        return result;
    }

    /// <summary>Frees the model. No call may be under way.</summary>
    public void Dispose()
    {
        disposed = true;
        method.Dispose();
        if (planes is { IsValueCreated: true })
        {
            planes.Value.Dispose();
        }
    }

    internal WindowJob Plan(NmrData measured, SamplingSchedule schedule, ProcessingOptions options, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        List<string> warnings = [.. schedule.Warnings];
        var source = NusInput.Open(measured, schedule, warnings);
        var chosen = schedule.Sizes.Length == 2 && planes is not null ? planes.Value : method;
        var survey = new Survey(source, cancellation);
        var phases = PhaseSearch.Find(source, survey, options.Phases);
        CheckFit(chosen.Info, source.Schedule, phases, warnings);
        if (chosen.Info.Stages > 0)
        {
            using var trial = new WindowJob(chosen, source, survey, phases, options, [], cancellation);
            new HoldOut(chosen, trial, survey).LimitNoise();
        }

        var job = new WindowJob(chosen, source, survey, phases, options, warnings, cancellation);
        job.Check = new HoldOut(chosen, job, survey);
        return job;
    }

    private static void CheckFit(ModelInfo model, SamplingSchedule schedule, Phase[] phases, List<string> warnings)
    {
        var longest = model.WindowLength > 0 ? model.WindowLength / 2 : model.Design == ModelDesign.Fourier ? FourierWorker.LongestGrid : int.MaxValue;
        var fault = (model.Task == ModelTask.Nus3D) != (schedule.Sizes.Length == 2) ? $"is for {(model.Task == ModelTask.Nus3D ? "3D" : "2D")} data"
            : model.Schedule.Count > 0 && (schedule.Sizes[0] != longest || !schedule.Distinct.SequenceEqual(model.Schedule))
                ? Invariant($"was trained for one schedule, {model.Schedule.Count} of {longest} points ({string.Join(' ', model.Schedule)}), and these data have another. FidNet.Train can train one for yours")
            : model.Schedule.Count > 0 && phases[0].P1 != 0 ? "was trained for a first point at time zero, and these data have a delay"
            : schedule.Sizes[0] > longest ? Invariant($"takes at most {longest} complex points, and the grid has {schedule.Sizes[0]}")
            : null;
        if (fault is not null)
        {
            throw new InputException($"The model {model.Name} {fault}. Leave --model out to use the default.");
        }

        if (model.Points is { } points && !schedule.Sizes.All(size => points.Contains(size)))
        {
            warnings.Add(Invariant($"The grid of {string.Join(" × ", schedule.Sizes)} points is outside the range that {model.Name} was trained for, {points}."));
        }

        if (model.Sampling is { } sampling && !sampling.Contains(Math.Round(schedule.Density, 2)))
        {
            warnings.Add(Invariant($"Sampling of {100 * schedule.Density:0.#}% is outside the range that {model.Name} was trained for, {100 * sampling.Min:0.#} to {100 * sampling.Max:0.#}%."));
        }

        if (schedule.Distinct[0] != 0)
        {
            warnings.Add("The first increment was not measured. Models are trained with it, so heights will be less sure.");
        }
    }
}
