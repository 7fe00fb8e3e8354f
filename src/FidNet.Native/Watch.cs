namespace FidNet.Native;

/// <summary>
/// Runs work on another thread while the caller's own reports its progress. So a host's callback needs no lock, and can
/// cancel in the steps that have no progress too.
/// </summary>
internal sealed class Watch : IProgress<double>
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(50);
    private double share;

    public static unsafe T Run<T>(RunOptions options, Func<IProgress<double>?, CancellationToken, T> work)
    {
        if (options.Progress is null)
        {
            return work(null, CancellationToken.None);
        }

        if (options.Progress(options.Context, 0) != 0)
        {
            throw new OperationCanceledException();
        }

        var watch = new Watch();
        using var stop = new CancellationTokenSource();
        var running = Task.Factory.StartNew(
            () => work(watch, stop.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        while (Task.WaitAny([running], Interval) < 0)
        {
            if (!stop.IsCancellationRequested && options.Progress(options.Context, Volatile.Read(ref watch.share)) != 0)
            {
                stop.Cancel();
            }
        }

        var result = running.GetAwaiter().GetResult();
        _ = options.Progress(options.Context, 1);
        return result;
    }

    public void Report(double value) => Volatile.Write(ref share, value);
}
