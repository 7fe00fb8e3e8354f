using FidNet.Experiments;
using FidNet.Experiments.Audit;
using FidNet.Files;
using FidNet.Formats;
using FidNet.Formats.Descriptions;
using FidNet.Formats.NmrPipe;
using FidNet.Formats.Schedules;
using FidNet.Messages;
using FidNet.Models;
using FidNet.Spectra;

namespace FidNet;

/// <summary>
/// Any input: a Bruker or Varian folder, a Sparky file, or NMRPipe data in a file, as planes or on a stream.
/// </summary>
public sealed class Experiment : IDisposable
{
    private readonly ExperimentOptions options;
    private readonly IDisposable? openFiles;
    private SamplingSchedule? schedule;
    private Experiment[] laterPlanes = [];

    private Experiment(Description asRecorded, ExperimentOptions options)
    {
        this.options = options;
        openFiles = asRecorded.Stored?.Store as IDisposable;
        try
        {
            Description = Corrections.Apply(asRecorded, options);
            if (Description.Indirect.Any(axis => axis.OpenModes.Length > 0))
            {
                Description = Audited(ModeAudit.Settled, otherwise: Description);
            }
        }
        catch
        {
            openFiles?.Dispose();
            throw;
        }
    }

    /// <summary>The axes, fastest first, with any corrections.</summary>
    public IReadOnlyList<NmrAxis> Axes => Description.Axes.AsReadOnly();

    /// <summary>The files that are read. Give them to <see cref="OutputFiles"/>, so that none is overwritten.</summary>
    public IReadOnlyList<string> Files =>
        [
            .. laterPlanes
                .Prepend(this)
                .SelectMany(plane => plane.Description.Files)
                .Append(options.SchedulePath)
                .OfType<string>(),
        ];

    /// <summary>Whether it is as recorded: the direct axis and an indirect one are still FIDs.</summary>
    public bool IsRaw =>
        Description.Maker.IsSpectrometer
        || (Axes.Any(axis => axis is { IsDirect: true, IsFid: true }) && Description.Sampled.Length > 0);

    /// <summary>Whether its folder, or the options, say that it was sampled non-uniformly.</summary>
    public bool IsNus => Description.IsSparse || options.Grid.Count > 0;

    /// <summary>
    /// For a raw series, each plane's delay in seconds, or whatever else was stepped. Otherwise empty.
    /// </summary>
    public IReadOnlyList<double> SeriesValues => Description.SeriesValues.AsReadOnly();

    internal Description Description { get; }

    /// <summary>Where its rows, and all that is made of them, are kept if not in memory.</summary>
    internal ScratchSpace? Scratch { get; set; }

    private string Name => Description.Name;

    /// <summary>
    /// Opens a folder, a file, or planes named with a pattern such as <c>%03d</c>. Values are read as they are needed.
    /// </summary>
    /// <exception cref="InputException">
    /// It is missing, is in no format that is read, or does not hold what it says.
    /// </exception>
    public static Experiment Open(string path, ExperimentOptions? options = null)
    {
        options ??= new ExperimentOptions();
        return new Experiment(Readers.Describe(path, options.Hints), options);
    }

    /// <summary>
    /// Opens 2D experiments of one shape as the planes of a series, such as a titration's.
    /// <see cref="Prepare"/> phases each by itself, and puts them on the first's scale by their scans and receiver
    /// gain. The other members describe the first.
    /// </summary>
    /// <exception cref="InputException">There is none, or one cannot be opened.</exception>
    public static Experiment OpenSeries(IEnumerable<string> paths, ExperimentOptions? options = null)
    {
        var planes = new List<Experiment>();
        try
        {
            planes.AddRange(paths.Select(path => Open(path, options)));
        }
        catch
        {
            planes.ForEach(plane => plane.Dispose());
            throw;
        }

        var first = planes.FirstOrDefault()
            ?? throw new InputException("A series needs at least one input. Name its planes.");
        first.laterPlanes = [.. planes.Skip(1)];
        return first;
    }

    /// <summary>
    /// As <see cref="OpenSeries"/>, but the name <see cref="OutputFiles.Standard"/> alone is a stream.
    /// </summary>
    /// <param name="paths">The inputs.</param>
    /// <param name="options">What they do not say of themselves.</param>
    /// <param name="openStandard">Opens that stream. If null, the name is a file's like any other.</param>
    /// <exception cref="InputException">There is no input, or one cannot be opened.</exception>
    public static Experiment OpenAny(IReadOnlyList<string> paths, ExperimentOptions options, Func<Stream>? openStandard)
    {
        if (paths is not [OutputFiles.Standard] || openStandard is null)
        {
            return OpenSeries(paths, options);
        }

        using var stream = openStandard();
        return Open(stream, "Standard input", options);
    }

    /// <summary>Reads NMRPipe data from a stream, which need not seek and stays open.</summary>
    /// <param name="stream">The data.</param>
    /// <param name="name">What messages call them.</param>
    /// <param name="options">Their schedule, if they are NUS.</param>
    /// <exception cref="InputException">
    /// The stream is not NMRPipe data, or does not hold what its header says.
    /// </exception>
    public static Experiment Open(Stream stream, string name, ExperimentOptions? options = null)
    {
        options ??= new ExperimentOptions();
        return new Experiment(PipeReader.Describe(PipeReader.ReadAll(stream, name), files: [], options.Hints), options);
    }

    /// <summary>The points that a NUS experiment measured; for a series, those that any of its planes did.</summary>
    /// <exception cref="InputException">It is not NUS, or its schedule is missing or faulty.</exception>
    public SamplingSchedule ReadSchedule() =>
        PlaneSeries.Union([.. laterPlanes.Prepend(this).Select(plane => (plane.Name, plane.OwnSchedule()))]);

    /// <summary>
    /// A fully sampled experiment's data, ready for <see cref="Finisher.Finish"/>. They are valid until this is
    /// disposed.
    /// </summary>
    /// <exception cref="InputException">The experiment is NUS, and has to be reconstructed first.</exception>
    public NmrData Read() =>
        laterPlanes.Length > 0
            ? throw new InputException(
                "Several inputs are read as one only once each has its direct phase. Prepare them, or give one."
            )
            : ReadUniform();

    /// <summary>The data as a model for the task takes them. They are valid until this is disposed.</summary>
    /// <param name="task">What is to be done next. <see cref="ModelTask.Nus"/> serves for 3D and 4D too.</param>
    /// <param name="finisher">How to process the axes that the model does not work on.</param>
    /// <exception cref="InputException">The data cannot be brought to that form.</exception>
    public NmrData Prepare(ModelTask task, Finisher? finisher = null)
    {
        if (Array.Find(laterPlanes, plane => plane.IsNus != IsNus) is { } other)
        {
            throw new InputException(
                $"Only one of {Name} and {other.Name} is NUS, so they are no series. Process each by itself."
            );
        }

        NmrData Prepared(Experiment plane)
        {
            var data = plane.PrepareOwn(task, finisher ?? new Finisher());
            return IsNus ? PlaneSeries.InOrderOf(ReadSchedule(), data, plane.OwnSchedule()) : data;
        }

        return laterPlanes.Length == 0
            ? PrepareOwn(task, finisher ?? new Finisher())
            : PlaneSeries.Stack([.. laterPlanes.Prepend(this).Select(Prepared)]);
    }

    /// <summary>Closes its files.</summary>
    public void Dispose()
    {
        openFiles?.Dispose();
        Array.ForEach(laterPlanes, plane => plane.Dispose());
    }

    /// <summary>What the data say against the description.</summary>
    internal Notice[] Doubts() =>
        Description.Sampled.Length > 0 || IsRaw
            ? [.. ShiftAudit.Doubts(Description), .. Audited(ModeAudit.Doubts, otherwise: [])]
            : [];

    /// <summary>A fault that stops an audit is left for the reading, which tells it in its place.</summary>
    private T Audited<T>(Func<Description, SamplingSchedule?, T> audit, T otherwise)
    {
        try
        {
            var listed = IsNus ? OwnSchedule() : null;
            var points = Array.ConvertAll(Description.Sampled, axis => axis.Points);
            var isInOrder =
                Description.Maker.IsSpectrometer
                || points is [1, _] or [1, 1, _]
                || (points is [var only] && only <= listed?.Count);
            var isOnGrid = listed is null || points.Zip(listed.Sizes).All(axis => axis.First == axis.Second);
            return isInOrder || isOnGrid ? audit(Description, isInOrder ? listed : null) : otherwise;
        }
        catch (InputException)
        {
            return otherwise;
        }
    }

    private SamplingSchedule OwnSchedule()
    {
        if (options.ScheduleOffset is not (null or 0 or 1))
        {
            throw InputException.Of($"{Setting.Offset} is what the schedule counts from. Give 0 or 1.");
        }

        var path = options.SchedulePath ?? Description.SchedulePath;
        var grid = options.Grid.Count > 0 ? [.. options.Grid] : Description.Grid;
        if (path is null || grid is null)
        {
            throw Description.Maker.IsSpectrometer
                ? InputException.Of(
                    $"{Name} was sampled uniformly, by its parameters, so there is nothing to reconstruct. "
                        + $"Use {Setting.Task.To("process")}, or sharpen it with {Setting.Extend.To("2")}; "
                        + $"or, if its pulse program did its own NUS, give {Setting.Grid}."
                )
                : InputException.Of(
                    $"NMRPipe data need {Setting.Schedule} and {Setting.Grid}. Give both, or pass the raw folder. "
                        + $"Uniformly sampled data need only {Setting.Extend}."
                );
        }

        if (grid.Length == 1 && (options.SwapColumns || options.SwapRows))
        {
            throw InputException.Of(
                $"{Setting.SwapColumns} and {Setting.SwapRows} are for 3D and 4D NUS. Leave them out."
            );
        }

        schedule ??= Description.Schedule;
        return schedule ??= options.SwapColumns
            ? ScheduleFile.Read(path, [.. grid.Reverse()], options.ScheduleOffset).Transposed()
            : ScheduleFile.Read(path, grid, options.ScheduleOffset);
    }

    private NmrData ReadUniform() =>
        IsNus || Description.IsUnexpanded
            ? throw InputException.Of($"{Name} was sampled non-uniformly. Use {Setting.Task.To("nus")} on it first.")
            : ReadRows(null);

    private NmrData PrepareOwn(ModelTask task, Finisher finisher)
    {
        var data = IsNus && task.IsReconstruction() ? ReadRows(OwnSchedule()) : ReadUniform();
        if (IsNus && data.Provenance.RealSampling == RealSampling.Tppi)
        {
            throw new InputException(
                $"{Name} is NUS in TPPI mode, which has no cosine and sine pairs and cannot be reconstructed. "
                    + $"Record it with States-TPPI."
            );
        }

        data = task == ModelTask.Con && Description.Interleaved > 1 ? Ipap.InPhase(data) : data;
        return Preparation.For(task, data, finisher);
    }

    private NmrData ReadRows(SamplingSchedule? rows)
    {
        var inputs = Checksums.OfFiles(Description.Files.Append(options.SchedulePath).OfType<string>());
        var data = RowReader.Read(Description, rows, Scratch).WithInputs(inputs).WithNotices(Doubts());

        // A folder's description has the order of its rows already.
        return data.With(data.Provenance with { SwapsRows = options.SwapRows && !Description.Maker.IsSpectrometer });
    }
}
