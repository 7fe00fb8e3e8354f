using FidNet.Spectra;

namespace FidNet.Models;

/// <summary>Anything that reconstructs or decouples windows: a network, or a classical method. It serves concurrent callers.</summary>
internal interface IWindowMethod : IDisposable
{
    ModelInfo Info { get; }

    DeviceChoice Device { get; }

    /// <summary>The SHA-256 of its model's file, if it has one.</summary>
    string? Checksum => null;

    /// <summary>The threads that each call may use.</summary>
    int Workers { get; }

    /// <summary>Windows in a batch, until memory says otherwise.</summary>
    int Batch { get; }

    /// <summary>This method on the device that suits a run, if that was left open.</summary>
    IWindowMethod For(DeviceTrial trial) => this;

    ModelRecord Record() => new(Info.Name, Info.Origin, new(() => Checksum), Device.Device.ToString(), Device.Reason);

    WindowWorker CreateWorker(WindowTask task, int batch);
}
