using FidNet.Files;
using FidNet.Train.Backends;

namespace FidNet.Train;

/// <summary>
/// How far a run has come. With the weights and the optimiser's state, it is all that resuming needs.
/// </summary>
internal sealed record Checkpoint(string Run, int Step, double Seconds, List<double> Validation)
{
    public void Save(string path, Weights weights, TorchSharp.Modules.OptimizerHelper optimiser) =>
        AtomicFile.Write(path, stream =>
        {
            using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
            writer.Write(Run);
            writer.Write(Step);
            writer.Write(Seconds);
            writer.Write(Validation.Count);
            Validation.ForEach(writer.Write);
            foreach (var (_, tensor) in weights.All)
            {
                writer.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes(Weights.Values(tensor).AsSpan()));
            }

            optimiser.save_state_dict(writer);
        });

    public static Checkpoint Load(
        string path,
        string run,
        Weights weights,
        TorchSharp.Modules.OptimizerHelper optimiser
    )
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        var saved = reader.ReadString();
        if (saved != run)
        {
            throw new InputException(
                $"{path} belongs to the run '{saved}', not '{run}'. Delete it, or pass another --checkpoint."
            );
        }

        var checkpoint = new Checkpoint(
            run,
            reader.ReadInt32(),
            reader.ReadDouble(),
            [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadDouble())]
        );
        foreach (var (name, tensor) in weights.All)
        {
            weights.Set(name, [.. Enumerable.Range(0, (int)tensor.numel()).Select(_ => reader.ReadSingle())]);
        }

        optimiser.load_state_dict(reader);
        return checkpoint;
    }
}
