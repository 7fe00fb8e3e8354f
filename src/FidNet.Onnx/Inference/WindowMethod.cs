namespace FidNet;

/// <summary>What the windows of one run have in common.</summary>
/// <param name="Schedule">The measured points, on the output's grid.</param>
/// <param name="Delays">Each axis's first-point delay, in dwells.</param>
/// <param name="Seconds">The acquisition time, for decoupling.</param>
/// <param name="Cancellation">Stops a batch that is under way.</param>
internal sealed record WindowTask(SamplingSchedule Schedule, double[] Delays, double Seconds = 0, CancellationToken Cancellation = default)
{
    /// <summary>For HNCA, roughly what share of the data set's signal is not split.</summary>
    public float SingletShare { get; init; }

    public int Length => Schedule.GridCells * Schedule.Components;
}

/// <summary>Anything that mends windows: a network, or a classical method. It serves concurrent callers.</summary>
internal interface IWindowMethod : IDisposable
{
    ModelInfo Info { get; }

    DeviceChoice Device { get; }

    /// <summary>Batches to run at once.</summary>
    int Workers { get; }

    /// <summary>Windows in a batch, until memory says otherwise.</summary>
    int Batch { get; }

    WindowWorker CreateWorker(WindowTask task, int batch);
}

/// <summary>One thread's buffers, which batches stream through.</summary>
internal abstract class WindowWorker(int batch, int width, int length) : IDisposable
{
    /// <summary>[window, column, interleaved value], each window with a largest value of 1. <see cref="Run"/> mends them in place.</summary>
    public float[] Windows { get; } = new float[batch * width * length];

    /// <summary>Each window's noise level, in the same scale.</summary>
    public float[] Noise { get; } = new float[batch];

    /// <summary>Whether an iteration stopped at its limit.</summary>
    public virtual bool Stalled => false;

    /// <summary>Values in a FID.</summary>
    protected int Length => length;

    public abstract void Run();

    public virtual void Dispose()
    {
    }
}

/// <summary>The device has no room for the batch.</summary>
internal sealed class DeviceMemoryException(string message, Exception? cause = null) : Exception(message, cause);
