using System.Runtime.InteropServices;
using Google.Protobuf;
using Onnx;

namespace FidNet.Export.Graphs;

/// <summary>Builds an opset 17 graph node by node. A value is known by its name.</summary>
internal sealed class OnnxGraph
{
    public const int Opset = 17;
    private readonly GraphProto graph = new() { Name = "fidnet" };
    private readonly Dictionary<string, string> shared = [];

    public static AttributeProto Int(string name, long value) =>
        new()
        {
            Name = name,
            Type = AttributeProto.Types.AttributeType.Int,
            I = value,
        };

    public static AttributeProto Ints(string name, params long[] values) =>
        new()
        {
            Name = name,
            Type = AttributeProto.Types.AttributeType.Ints,
            Ints = { values },
        };

    /// <summary>Declares a float input. Each dimension is a number, or the name of one that varies.</summary>
    public string Input(string name, params object[] shape)
    {
        graph.Input.Add(Describe(name, shape));
        return name;
    }

    public void Output(string value, string name, params object[] shape)
    {
        graph.Node.Add(
            new NodeProto
            {
                OpType = "Identity",
                Name = name,
                Input = { value },
                Output = { name },
            }
        );
        graph.Output.Add(Describe(name, shape));
    }

    public string Node(string op, string[] inputs, params AttributeProto[] attributes)
    {
        var name = Invariant($"{op}{graph.Node.Count}");
        graph.Node.Add(
            new NodeProto
            {
                OpType = op,
                Name = name,
                Input = { inputs },
                Output = { name },
                Attribute = { attributes },
            }
        );
        return name;
    }

    public string Floats(ReadOnlySpan<float> values, long[] shape, string? name = null) =>
        Constant(MemoryMarshal.AsBytes(values), TensorProto.Types.DataType.Float, shape, name);

    public string Scalar(float value) => Shared(Invariant($"scalar {value}"), () => Floats([value], []));

    public string Indices(ReadOnlySpan<int> values, params long[] shape) =>
        Constant(MemoryMarshal.AsBytes(values), TensorProto.Types.DataType.Int32, shape, name: null);

    public string Longs(params long[] values) =>
        Shared(string.Join(',', values), () =>
            Constant(
                MemoryMarshal.AsBytes(values.AsSpan()),
                TensorProto.Types.DataType.Int64,
                [values.Length],
                name: null
            )
        );

    /// <summary>Makes a value once per key.</summary>
    public string Shared(string key, Func<string> make) =>
        shared.TryGetValue(key, out var name) ? name : shared[key] = make();

    public string Reshape(string value, params long[] shape) => Node("Reshape", [value, Longs(shape)]);

    public string Transpose(string value, params long[] order) => Node("Transpose", [value], Ints("perm", order));

    public string Slice(string value, int axis, long from, long to) =>
        Node("Slice", [value, Longs(from), Longs(to), Longs(axis)]);

    public void Save(ModelInfo info, Stream destination)
    {
        var model = new ModelProto
        {
            IrVersion = 8,
            ProducerName = "FidNet.Export",
            Graph = graph,
            OpsetImport = { new OperatorSetIdProto { Version = Opset } },
        };
        model.MetadataProps.AddRange(
            MetadataWriter
                .Write(info)
                .Select(entry => new StringStringEntryProto { Key = entry.Key, Value = entry.Value })
        );
        model.WriteTo(destination);
    }

    private static ValueInfoProto Describe(string name, object[] shape)
    {
        var dimensions = shape.Select(size =>
            size is int known
                ? new TensorShapeProto.Types.Dimension { DimValue = known }
                : new TensorShapeProto.Types.Dimension { DimParam = (string)size }
        );
        var tensor = new TypeProto.Types.Tensor
        {
            ElemType = (int)TensorProto.Types.DataType.Float,
            Shape = new TensorShapeProto() { Dim = { dimensions } },
        };
        return new ValueInfoProto()
        {
            Name = name,
            Type = new TypeProto() { TensorType = tensor },
        };
    }

    private string Constant(ReadOnlySpan<byte> bytes, TensorProto.Types.DataType type, long[] shape, string? name)
    {
        name ??= Invariant($"constant{graph.Initializer.Count}");
        graph.Initializer.Add(
            new TensorProto
            {
                Name = name,
                DataType = (int)type,
                Dims = { shape },
                RawData = ByteString.CopyFrom(bytes),
            }
        );
        return name;
    }
}
