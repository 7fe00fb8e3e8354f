namespace FidNet.Models;

/// <summary>Anything that mends windows: a network, or a classical method. It serves concurrent callers.</summary>
internal interface IWindowMethod : IDisposable
{
    ModelInfo Info { get; }

    DeviceChoice Device { get; }

    /// <summary>Text that differs between any two methods of one build that could give different results.</summary>
    string Identity => Info.Name;

    /// <summary>Batches to run at once.</summary>
    int Workers { get; }

    /// <summary>Windows in a batch, until memory says otherwise.</summary>
    int Batch { get; }

    WindowWorker CreateWorker(WindowTask task, int batch);
}
