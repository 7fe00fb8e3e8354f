using FidNet.Experiments;
using FidNet.Formats;
using FidNet.Formats.NmrPipe;
using FidNet.Formats.Schedules;
using FidNet.Models;
using FidNet.Processing;

namespace FidNet;

/// <summary>Any input: a spectrometer's folder, or NMRPipe data in a file, as planes or on a stream.</summary>
public sealed class Experiment : IDisposable
{
    private readonly string name;
    private readonly ExperimentOptions options;
    private SamplingSchedule? schedule;

    private Experiment(ISpectrumReader reader, string name, ExperimentOptions? options)
    {
        Reader = reader;
        this.name = name;
        this.options = options ?? new ExperimentOptions();
    }

    /// <summary>The axes as stored, fastest first.</summary>
    public IReadOnlyList<NmrAxis> Axes => Reader.Axes.AsReadOnly();

    /// <summary>The files that are read. Give them to <see cref="OutputFiles"/>, so that none is overwritten.</summary>
    public IReadOnlyList<string> Files =>
        options.SchedulePath is { } path ? [.. Reader.Files, path] : [.. Reader.Files];

    /// <summary>Whether it is as recorded: the direct axis and an indirect one are still FIDs.</summary>
    public bool IsRaw =>
        Axes.Any(axis => axis is { IsDirect: true, IsFid: true })
        && Axes.Any(axis => axis is { IsDirect: false, IsFid: true });

    /// <summary>Whether its folder, or the options, say that it was sampled non-uniformly.</summary>
    public bool IsNus => Folder?.Grid is not null || options.Grid.Count > 0;

    internal ISpectrumReader Reader { get; }

    private IRawFolder? Folder => Reader as IRawFolder;

    /// <summary>
    /// Opens a folder, a file, or planes named with a pattern such as <c>%03d</c>. Values are read as they are needed.
    /// </summary>
    /// <exception cref="InputException">
    /// It is missing, is in no format that is read, or does not hold what it says.
    /// </exception>
    public static Experiment Open(string path, ExperimentOptions? options = null) =>
        new(Readers.Open(path), path, options);

    /// <summary>Reads NMRPipe data from a stream, which need not seek and stays open.</summary>
    /// <param name="stream">The data.</param>
    /// <param name="name">What messages call them.</param>
    /// <param name="options">Their schedule, if they are NUS.</param>
    /// <exception cref="InputException">
    /// The stream is not NMRPipe data, or does not hold what its header says.
    /// </exception>
    public static Experiment Open(Stream stream, string name, ExperimentOptions? options = null) =>
        new(new PipeReader(PipeReader.ReadAll(stream, name), files: []), name, options);

    /// <summary>The points that a NUS experiment measured.</summary>
    /// <exception cref="InputException">It is not NUS, or its schedule is missing or faulty.</exception>
    public SamplingSchedule ReadSchedule()
    {
        if (options.ScheduleOffset is not (null or 0 or 1))
        {
            throw new InputException("--offset is what the schedule counts from. Give 0 or 1.");
        }

        var path = options.SchedulePath ?? Folder?.SchedulePath;
        var grid = options.Grid.Count > 0 ? [.. options.Grid] : Folder?.Grid;
        if (path is null || grid is null)
        {
            throw new InputException(
                Folder is null
                    ? "NMRPipe data need --sampling-schedule and --max-points. "
                        + "Give both, or pass the Bruker folder as --infile."
                    : $"{name} was sampled uniformly (FnTYPE is not 2), so there is nothing to reconstruct. "
                        + $"Use `fidnet process`."
            );
        }

        return schedule ??= ScheduleFile.Read(path, grid, options.ScheduleOffset);
    }

    /// <summary>
    /// A fully sampled experiment's data, ready for <see cref="Finisher.Finish"/>. They are valid until this is
    /// disposed.
    /// </summary>
    /// <exception cref="InputException">The experiment is NUS, and has to be reconstructed first.</exception>
    public NmrData Read() =>
        IsNus
            ? throw new InputException($"{name} was sampled non-uniformly. Use `fidnet reconstruct` on it first.")
            : ReadRows(null);

    /// <summary>The data as a model for the task takes them. They are valid until this is disposed.</summary>
    /// <param name="task">What is to be done next. For NUS, the axis counts need not match.</param>
    /// <param name="finisher">How to process the axes of raw data that the model does not work on.</param>
    /// <exception cref="InputException">The data cannot be brought to that form.</exception>
    public NmrData Prepare(ModelTask task, Finisher? finisher = null)
    {
        finisher ??= new Finisher();
        var data = IsNus && task.IsReconstruction() ? ReadRows(ReadSchedule()) : Read();
        if (IsRaw)
        {
            return RawPreparation.For(task, data, finisher);
        }

        return finisher.HasDirectChoices
            ? throw new InputException(
                $"--direct-p0, --direct-p1, --region and --solvent are for raw data, such as Bruker folders, "
                    + $"and {name} has been processed. Leave them out."
            )
            : data;
    }

    /// <summary>Closes its files.</summary>
    public void Dispose() => Reader.Dispose();

    private NmrData ReadRows(SamplingSchedule? rows)
    {
        var data = Reader.Read(rows);
        return Folder is { FilterDelay: > 0 and var delay } ? FidFilters.RemoveGroupDelay(data, delay) : data;
    }
}
