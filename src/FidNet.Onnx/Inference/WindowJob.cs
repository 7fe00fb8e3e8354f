using System.Numerics.Tensors;

namespace FidNet;

/// <summary>One block's FIDs and spread, and the tallest point of its spectra. The buffers serve the next block too.</summary>
internal sealed record BlockResult(float[] Fids, float[] Spread, float Tallest, bool Stalled);

/// <summary>A check that runs once the blocks are done.</summary>
internal interface IQualityCheck
{
    int Windows { get; }

    HoldOutQuality? Run(List<string> warnings, Action<int> finished);
}

/// <summary>Takes a data set through the sliding window a block at a time, so working memory does not grow with it.</summary>
internal sealed class WindowJob : IDisposable
{
    private readonly IWindowMethod method;
    private readonly SlidingWindow window;
    private readonly FidLayout spreadLayout;
    private readonly ConfidenceMap?[] maps;
    private readonly Phase[] turns;
    private readonly float[] input, estimates, mean, spread;
    private readonly int[] kept;
    private readonly Lock progressLock = new();
    private readonly float scale;
    private (IProgress<double>? Listener, int Done, int Total) progress;

    public WindowJob(IWindowMethod method, FidSource source, Survey survey, Phase[] phases, ProcessingOptions options, List<string> warnings, CancellationToken cancellation)
    {
        var (info, layout) = (method.Info, source.Layout);
        if (options.Stride is not (1 or 2 or 4) || info.WindowWidth % options.Stride != 0)
        {
            throw InputException.Of($"A stride of {options.Stride} does not suit {info.Name}, whose window is {info.WindowWidth} wide. Use 1, 2 or 4, and no more than the width.");
        }

        (this.method, Source, Phases, View, Warnings, scale) = (method, source, phases, [.. phases.Select(options.View)], warnings, survey.Scale);
        turns = [.. layout.FidAxes.Select((axis, i) => info.NeedsPhase ? phases[i].AsStored(axis) : default)];
        var time = layout.FidAxes[0];
        Task = new(source.Schedule, [.. turns.Select(phase => phase.Delay)], time.Points / time.SweepWidth, cancellation) { SingletShare = survey.SingletShare };
        (window, Blocks, spreadLayout, maps) = (new(method, Task, survey.Noise / scale, options.Stride), layout.Blocks(), ViewTransform.Layout(layout, View), new ConfidenceMap?[method.Workers]);

        // The published networks' output is left as it is, to match the original tool.
        kept = info.Task is ModelTask.Nus or ModelTask.Nus3D && info.Design != ModelDesign.Window ? source.Schedule.Positions() : [];
        var most = Blocks[0].Count;
        (input, estimates) = (new float[window.Span(most) * layout.Length], new float[window.Estimates * most * layout.Length]);
        (mean, spread) = (new float[most * layout.Length], new float[HasSpread ? most * spreadLayout.Length : 0]);
    }

    public ModelInfo Model => method.Info;

    public FidSource Source { get; }

    public WindowTask Task { get; }

    public Phase[] Phases { get; }

    /// <summary>The phases for plots and the confidence map.</summary>
    public Phase[] View { get; }

    public List<string> Warnings { get; }

    public FidBlock[] Blocks { get; }

    public IQualityCheck? Check { get; set; }

    public bool HasSpread => window.Estimates > 1;

    /// <summary>Puts FIDs in the phase that the model expects, or takes them back to the input's.</summary>
    public void Turn(Span<float> fids, bool undo = false)
    {
        if (method.Info.NeedsPhase)
        {
            PhaseRotation.Apply(fids, Source.Schedule.Sizes, turns, undo);
        }
    }

    /// <summary>Starts reporting the share done of some blocks, and of the check if it is to run.</summary>
    public void Report(IProgress<double>? listener, IEnumerable<int> blocks, bool check) =>
        progress = (listener, 0, blocks.Sum(block => window.Windows(Blocks[block].Count)) + (check ? Check?.Windows ?? 0 : 0));

    /// <summary>Runs every block, into memory.</summary>
    public FidResult Run(IProgress<double>? listener)
    {
        Report(listener, Enumerable.Range(0, Blocks.Length), check: true);
        return Assemble(Mend, _ => null);
    }

    public BlockResult Mend(int index)
    {
        var (block, length) = (Blocks[index], Source.Layout.Length);
        var span = block with { First = block.First - window.Halo, Count = window.Span(block.Count) };
        var fids = input.AsSpan(0, span.Count * length);
        Source.Read(span, fids);
        TensorPrimitives.Divide(fids, scale, fids);
        Turn(fids);
        window.Run(input, block.Count, estimates, Finished);

        var tallest = new float[maps.Length];
        SlidingWindow.InParallel(maps.Length, thread =>
        {
            for (var first = thread * Lanes.Count; first < block.Count; first += maps.Length * Lanes.Count)
            {
                Average(block.Count, first);
                tallest[thread] = Math.Max(tallest[thread], HasSpread ? (maps[thread] ??= new(Source.Layout, View, window.Estimates)).Write(estimates, block.Count, first, spread) : 0);
            }
        });
        return TensorPrimitives.IsFiniteAll<float>(mean.AsSpan(0, block.Count * length))
            ? new(mean, spread, tallest.Max(), window.Stalled)
            : throw new InputException($"The model {method.Info.Name} gave NaN or infinity on {method.Device.Device}. Check its weights, or try --device cpu.");
    }

    /// <summary>Puts the blocks together, in stores from <paramref name="newStore"/> or else in memory, and runs the check.</summary>
    public FidResult Assemble(Func<int, BlockResult> produce, Func<long, ValueStore?> newStore)
    {
        NmrData Make(FidLayout layout) => Source.Data.Derive(layout.Axes, newStore(NmrData.CountOf(layout.Axes)));
        var (data, map, tallest, stalled) = (Make(Source.Layout), HasSpread ? Make(spreadLayout) : null, float.Epsilon, false);
        for (var index = 0; index < Blocks.Length; index++)
        {
            var result = produce(index);
            Source.Layout.Write(data.Store, Blocks[index], result.Fids);
            if (map is not null)
            {
                spreadLayout.Write(map.Store, Blocks[index], result.Spread);
            }

            (tallest, stalled) = (Math.Max(tallest, result.Tallest), stalled || result.Stalled);
        }

        map?.Store.Scan(0, map.Count, (offset, values) =>
        {
            TensorPrimitives.Divide(values, tallest, values);
            map.Store.Write(offset, values);
        });
        if (stalled)
        {
            Warnings.Add("Some FIDs reached the iteration limit before they converged. Check weak peaks against another method.");
        }

        var quality = Check?.Run(Warnings, Finished);
        return new(data, map, Phases, quality, method.Info, [.. Warnings]);
    }

    /// <summary>How much of a result's buffers a block fills.</summary>
    public (int Fids, int Spread) Sizes(int index) => (Blocks[index].Count * Source.Layout.Length, HasSpread ? Blocks[index].Count * spreadLayout.Length : 0);

    public void Dispose() => window.Dispose();

    /// <summary>Takes a few FIDs' estimates back to the input's phase, and writes their mean in its scale.</summary>
    private void Average(int count, int first)
    {
        var length = Source.Layout.Length;
        for (var fid = first; fid < Math.Min(count, first + Lanes.Count); fid++)
        {
            var measured = input.AsSpan((fid + window.Halo) * length, length);
            var sum = mean.AsSpan(fid * length, length);
            sum.Clear();
            for (var i = 0; i < window.Estimates; i++)
            {
                var estimate = estimates.AsSpan(((i * count) + fid) * length, length);
                if (method.Info.Design != ModelDesign.Window && !measured.ContainsAnyExcept(0f))
                {
                    estimate.Clear();
                }

                foreach (var position in kept)
                {
                    estimate[position] = measured[position];
                }

                Turn(estimate, undo: true);
                TensorPrimitives.MultiplyAdd(estimate, scale / window.Estimates, sum, sum);
            }
        }
    }

    private void Finished(int windows)
    {
        lock (progressLock)
        {
            progress.Done += windows;
            progress.Listener?.Report(progress.Done / (double)progress.Total);
        }
    }
}
