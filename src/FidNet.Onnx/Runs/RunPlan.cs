using FidNet.Messages;
using FidNet.Models;
using FidNet.Processing;
using FidNet.Runs;
using FidNet.Spectra;

namespace FidNet;

/// <summary>
/// A reconstruction or decoupling that has been checked, surveyed and phased, and is ready to run. It is valid for as
/// long as its model and its data are.
/// </summary>
public sealed class RunPlan
{
    internal RunPlan(ModelFeed feed, IEnumerable<Notice> warnings, IQualityCheck? check = null)
    {
        var options = feed.Options;
        Stepping = WindowSteps.For(feed.Method.Info, options.Stride, feed.Source.Layout.Lines);

        Feed = feed;

        Check = check;
        Input = feed.Source.Data;
        Steps = [.. Input.Steps, .. feed.Finding.Notes, .. feed.Notes];

        // Someone who says how to show the spectrum has settled where it wraps round.
        var doubts = feed.Finding.Notices.Where(doubt => options.Shift is null || !doubt.Is(NoticeKind.AxisShifted));
        Notices = [.. Input.Notices.Union([.. doubts, .. warnings])];
        View = [.. feed.Phases.Select(options.Shown)];
        Blocks = Stepping.Blocks(Layout, feed.Planes, feed.Form.Length);
        SpreadLayout = ViewTransform.Layout(Layout, View);
    }

    /// <summary>The model that will run.</summary>
    public ModelInfo Model => Feed.Method.Info;

    /// <summary>Where it will run, and why.</summary>
    public DeviceChoice Device => Feed.Method.Device;

    /// <summary>The axes that it works on, as they will be in the result.</summary>
    public IReadOnlyList<NmrAxis> TimeAxes => Layout.FidAxes;

    /// <summary>The points of their grid that were measured: fewer than a schedule lists, if its run was stopped.</summary>
    public int MeasuredPoints =>
        ((Model.Task.IsReconstruction() ? null : Input.Provenance.Record.Schedule) ?? Feed.Source.Schedule)
            .Distinct
            .Length;

    /// <summary>The correction that phases each of those.</summary>
    public IReadOnlyList<Phase> Phases => Feed.Phases.AsReadOnly();

    /// <summary>What has been done to the data, and where their phases came from.</summary>
    public IReadOnlyList<string> Steps { get; }

    /// <summary>What the user should be told before the work starts. The result repeats them.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The sentences of those that are warnings.</summary>
    public IReadOnlyList<string> Warnings => Notice.Warnings(Notices);

    /// <summary>Whether the result will have a confidence map.</summary>
    public bool HasSpread => HasBoundMap || (Stepping.Estimates > 1 && !IsMagnitude);

    /// <summary>Whether the result will have <see cref="FidResult.ErrorBounds"/>.</summary>
    public bool HasErrorBounds => HasBoundMap || Model.Task.Decoupling() is not null;

    /// <summary>Whether the model gives them itself, as its confidence map.</summary>
    internal bool HasBoundMap =>
        !IsMagnitude && Model.Design.HasBounds(Feed.Source.Schedule.Sizes, isExtended: Feed.HeightDoubt > 0);

    internal ModelFeed Feed { get; }

    internal ProcessingOptions Options => Feed.Options;

    internal IQualityCheck? Check { get; }

    /// <summary>Whether each plane's gaps are filled from that plane alone, and no FID is lengthened.</summary>
    internal bool HasPlainGaps => Feed.Planes == 1 && Options.Extend.All(factor => factor == 1);

    /// <summary>The phases for plots and the confidence map.</summary>
    internal Phase[] View { get; }

    internal FidBlock[] Blocks { get; }

    internal FidLayout Layout => Feed.Source.Layout;

    internal FidLayout SpreadLayout { get; }

    /// <summary>The data as they were given, whose form the result takes.</summary>
    internal NmrData Input { get; init; }

    /// <summary>The axes that will have shifts: all but a series'.</summary>
    internal int ShiftAxes => Layout.Axes.Count(axis => axis.IsFid || axis.Domain == AxisDomain.Frequency);

    internal bool IsMagnitude => RealSampled.IsFolded(Input) || Layout.Axes.Any(axis => axis.IsMagnitude);

    internal WindowSteps Stepping { get; }

    /// <summary>Takes the data through the model a block at a time, so working memory stays flat.</summary>
    /// <param name="scratch">
    /// Where the result is kept, if not in memory. It is then valid until that is disposed.
    /// </param>
    /// <param name="progress">Is told the share done, from 0 to 1, on a worker's thread.</param>
    /// <param name="cancellation">Stops the run, within a batch.</param>
    /// <exception cref="InputException">The model does not run, or its output is not finite.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public FidResult Run(
        ScratchSpace? scratch = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var counter = new WindowCounter(progress, WindowsOf(Blocks) + (Check?.Windows ?? 0));
        return BlockJoiner.Join(
            this,
            take => Mend(Blocks, take, counter, cancellation),
            scratch,
            counter,
            cancellation
        );
    }

    /// <summary>Makes blocks, enough at a time for all the threads, and hands them over one by one, in any order.</summary>
    internal void Mend(
        FidBlock[] blocks,
        Action<BlockResult> take,
        WindowCounter counter,
        CancellationToken cancellation
    )
    {
        using var crew = Crew.Of(Feed.Method.Workers);
        using var window =
            Feed.Form is PackedForm ? null : Feed.CreateWindow(Feed.Source.Schedule, Stepping, cancellation);
        using var menders = new OwningPool<IBlockMender>(() => Mender(window, counter, cancellation));
        var taking = new Lock();
        var batches = Math.Max(1, Stepping.Windows(Blocks[0].Count) / Feed.Method.Batch);
        Crew.For(
            blocks.Length,
            i =>
                menders.With(mender =>
                {
                    var result = mender.Mend(blocks[i]);
                    using var alone = taking.EnterScope();
                    take(result);
                }),
            most: (SlidingWindow.AtOnce(Feed.Method) + batches - 1) / batches
        );
    }

    private IBlockMender Mender(SlidingWindow? window, WindowCounter counter, CancellationToken cancellation) =>
        window is null
            ? new LineMender(this, Feed.TaskFor(Feed.Source.Schedule, Stepping, cancellation), counter)
            : new BlockMender(this, window, counter, cancellation);

    internal IBlockStack Stack(ScratchSpace? scratch) =>
        Feed.Form is PackedForm ? new LineStack(this, scratch) : new GridStack(this, scratch);

    internal NmrData Empty(FidLayout layout, ScratchSpace? scratch) =>
        Feed.Source.Data.Derive(layout.Axes, scratch?.Create(NmrData.CountOf(layout.Axes)));

    internal int WindowsOf(IEnumerable<FidBlock> blocks) => blocks.Sum(block => Stepping.Windows(block.Count));

    /// <summary>How much of a <see cref="BlockResult"/>'s buffers a block fills.</summary>
    internal (int Fids, int Spread, int Residuals) Sizes(FidBlock block)
    {
        var fids = block.Count * Feed.Planes;
        return (
            fids * Layout.Length,
            HasSpread ? fids * SpreadLayout.Length : 0,
            Feed.KeepsResiduals ? fids * Residuals.Length(Feed.Source.Schedule) : 0
        );
    }

    internal RunPlan WithoutCheck() => new(Feed, Notices) { Input = Input };
}
