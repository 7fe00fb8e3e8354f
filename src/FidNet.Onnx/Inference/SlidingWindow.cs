using System.Numerics.Tensors;
using System.Runtime.ExceptionServices;

namespace FidNet;

/// <summary>The one sliding window, for every task and model: cut, normalise, batch, run, rescale.</summary>
internal sealed class SlidingWindow(IWindowMethod method, WindowTask task, float noise, int stride) : IDisposable
{
    private readonly WindowWorker?[] workers = new WindowWorker?[method.Workers];
    private readonly int width = method.Info.WindowWidth;
    private readonly int length = task.Length;
    private readonly bool mirrors = method.Info is { Design: ModelDesign.Filters, Task: ModelTask.Hnca };
    private int batch = method.Batch;

    /// <summary>How many windows see each FID.</summary>
    public int Estimates => width / stride;

    /// <summary>Neighbours that a run of FIDs needs at each end.</summary>
    public int Halo => width - stride;

    public bool Stalled => workers.Any(worker => worker?.Stalled == true);

    /// <summary>Runs an action on several threads, the caller's among them, and throws the first failure as it is.</summary>
    public static void InParallel(int threads, Action<int> action)
    {
        try
        {
            Parallel.For(0, threads, action);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    public int Windows(int fids) => ((fids + stride - 1) / stride) + Estimates - 1;

    /// <summary>FIDs to read for a run, halos included.</summary>
    public int Span(int fids) => ((Windows(fids) - 1) * stride) + width;

    /// <summary>
    /// Mends <paramref name="count"/> FIDs, which start a halo into <paramref name="fids"/>. Each window writes its own
    /// places in <paramref name="estimates"/>, [estimate, FID, value], so the result does not depend on threads or batches.
    /// </summary>
    public void Run(float[] fids, int count, float[] estimates, Action<int>? finished = null)
    {
        var (windows, next) = (Windows(count), 0);
        InParallel(Math.Min(workers.Length, (windows + batch - 1) / batch), thread =>
        {
            try
            {
                for (int size = batch, first; (first = Interlocked.Add(ref next, size) - size) < windows; size = batch)
                {
                    for (var end = Math.Min(first + size, windows); first < end;)
                    {
                        task.Cancellation.ThrowIfCancellationRequested();
                        var done = RunBatch(thread, fids, first, end, count, estimates);
                        first += done;
                        finished?.Invoke(done);
                    }
                }
            }
            finally
            {
                // After a failure, the other threads take no more.
                Interlocked.Exchange(ref next, windows);
            }
        });
    }

    public void Dispose() => Array.ForEach(workers, worker => worker?.Dispose());

    /// <summary>
    /// Conjugates every other window for the compact HNCA model, which mirrors its spectrum. Its errors on overlapping
    /// doublets differ in the two views, so the average gains. The other models gained nothing.
    /// </summary>
    private void Mirror(Span<float> fids, int window)
    {
        for (var i = 1; mirrors && window % 2 == 1 && i < fids.Length; i += 2)
        {
            fids[i] = -fids[i];
        }
    }

    /// <summary>Returns the number of windows done: none if the batch has to shrink first.</summary>
    private int RunBatch(int thread, float[] fids, int first, int end, int count, float[] estimates)
    {
        var worker = workers[thread] ??= method.CreateWorker(task, Math.Min(batch, Windows(count)));
        var (size, taken) = (width * length, Math.Min(worker.Noise.Length, end - first));
        Span<float> scales = stackalloc float[taken];
        worker.Windows.AsSpan(taken * size).Clear();
        for (var i = 0; i < taken; i++)
        {
            var window = fids.AsSpan((first + i) * stride * length, size);
            scales[i] = Math.Max(TensorPrimitives.Max(window), -TensorPrimitives.Min(window));
            var divisor = scales[i] > 0 ? scales[i] : 1;
            TensorPrimitives.Divide(window, divisor, worker.Windows.AsSpan(i * size));
            worker.Noise[i] = noise / divisor;
            Mirror(worker.Windows.AsSpan(i * size, size), first + i);
        }

        try
        {
            if (scales.ContainsAnyExcept(0f))
            {
                worker.Run();
            }
        }
        catch (DeviceMemoryException error)
        {
            batch = worker.Noise.Length > 1 ? worker.Noise.Length / 2
                : throw new DeviceException($"{method.Device.Device} has no room for even one window: {error.Message}. Free its memory, or use another device.", error);
            worker.Dispose();
            workers[thread] = null;
            return 0;
        }

        for (var column = 0; column < taken * width; column++)
        {
            var (i, place) = Math.DivRem(column, width);
            var fid = ((first + i) * stride) + place - Halo;
            if (fid >= 0 && fid < count)
            {
                Mirror(worker.Windows.AsSpan(column * length, length), first + i);
                TensorPrimitives.Multiply(worker.Windows.AsSpan(column * length, length), scales[i], estimates.AsSpan(((place / stride * count) + fid) * length));
            }
        }

        return taken;
    }
}
