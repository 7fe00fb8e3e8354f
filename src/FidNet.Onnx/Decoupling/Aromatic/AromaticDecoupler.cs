using System.Diagnostics;
using System.Numerics.Tensors;
using FidNet.Decoupling.Aromatic;
using FidNet.Models;
using static FidNet.Decoupling.Aromatic.AromaticInput;

namespace FidNet;

/// <summary>
/// Decouples and sharpens the aromatic 1H–13C spectrum of a uniformly labelled protein, with the authors' FID-Net-2.
/// Load it once; it serves any number of threads.
/// </summary>
public sealed class AromaticDecoupler : IDisposable
{
    // Devices are timed on this many 1H points.
    private const int TrialSize = 16;

    private readonly IWindowMethod method;

    /// <summary>Loads the model that the options name. None is bundled.</summary>
    /// <exception cref="InputException">The model is not named, or is missing, damaged or for another task.</exception>
    /// <exception cref="DeviceException">A named device, or ONNX Runtime itself, does not work.</exception>
    public AromaticDecoupler(ModelOptions options) =>
        method = !options.NamesAModel
            ? throw InputException.Of(
                $"No aromatic network is bundled. Give the authors' Aromatic_weights.h5, or its export, with {Setting.Model}."
            )
            : ModelLoader.Load(options, ModelTask.Aromatic);

    /// <summary>What the model says about itself.</summary>
    public ModelInfo Model => method.Info;

    internal int Threads => method.Workers;

    /// <summary>Makes the finished spectrum.</summary>
    /// <param name="planes">A real 1H spectrum of 512 points, by 13C FIDs, by two planes. In the second, the coupling has evolved for longer.</param>
    /// <param name="options">The windows.</param>
    /// <param name="cancellation">Stops the run, within a layer.</param>
    /// <exception cref="InputException">The data are not of that form, or the model gives no numbers.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public AromaticResult Decouple(
        NmrData planes,
        AromaticOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var input = new AromaticInput(planes);
        var finishing = new AromaticFinishing(input, options ?? new AromaticOptions());
        var chosen = method.For(
            new DeviceTrial("aromatic", planes.Count, (each, limit) => Time(each, input, limit), cancellation)
        );
        using var worker = Worker(chosen, input, ProtonSize, cancellation);
        worker.Run();
        if (!TensorPrimitives.IsFiniteAll<float>(worker.Windows))
        {
            throw InputException.Of(
                $"{Model.Name} gave NaN or infinity for {planes.Name}. Check both planes, and the weights."
            );
        }

        NmrData Recorded(NmrData data) =>
            data.WithRecord(record => record with { Models = [.. record.Models, chosen.Record()] })
                .WithStep($"Model: {Model.Name}, {Model.Origin}, on {chosen.Device.Device} ({chosen.Device.Reason})")
                .WithNotices(input.Doubts());
        const int Area = CarbonSize * ProtonSize;
        return new AromaticResult(
            finishing.Before(),
            Recorded(finishing.Spectrum(worker.Windows[..Area])),
            Recorded(finishing.Deviations(worker.Windows[Area..]))
        );
    }

    /// <summary>Frees the model. A run that is under way ends, or throws <see cref="ObjectDisposedException"/>.</summary>
    public void Dispose() => method.Dispose();

    /// <summary>One that holds the first 1H points of both planes.</summary>
    private static WindowWorker Worker(
        IWindowMethod method,
        AromaticInput input,
        int protonSize,
        CancellationToken cancellation
    )
    {
        var worker = method.CreateWorker(input.TaskFor(protonSize, cancellation), batch: 1);
        foreach (var (index, fids) in Enumerable.Range(0, Planes).Select(input.Plane).Index())
        {
            for (var i = 0; i < protonSize * CarbonSize; i++)
            {
                var (point, value) = Math.DivRem(i, CarbonSize);
                worker.Windows[(index * protonSize * CarbonSize) + i] =
                    fids[(value * ProtonSize) + point] / input.Scale;
            }
        }

        return worker;
    }

    private static TimeSpan Time(IWindowMethod method, AromaticInput input, CancellationToken cancellation)
    {
        using var worker = Worker(method, input, TrialSize, cancellation);
        worker.Run();
        var warm = Stopwatch.GetTimestamp();
        worker.Run();
        return Stopwatch.GetElapsedTime(warm);
    }
}
