namespace FidNet.Runs;

/// <summary>Turns windows done, on any thread, into a share that only rises.</summary>
internal sealed class WindowCounter(IProgress<double>? listener, int total)
{
    private readonly Lock counting = new();
    private int done;

    public void Add(int windows)
    {
        lock (counting)
        {
            done += windows;
            listener?.Report(done / (double)total);
        }
    }
}
