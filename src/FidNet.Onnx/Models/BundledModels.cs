using FidNet.Models;

namespace FidNet;

/// <summary>The models inside this assembly.</summary>
public static class BundledModels
{
    private const string Extension = ".onnx";

    /// <summary>Their names, which <see cref="ModelOptions.Model"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(BundledModels)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
            .Select(name => name[..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>What a bundled model, or an exported file, says about itself. Nothing is loaded.</summary>
    /// <exception cref="InputException">There is no such model, or the file is not one.</exception>
    public static ModelInfo Describe(string model)
    {
        if (Read(model) is { } bytes)
        {
            return OnnxFile.Describe(new MemoryStream(bytes), model);
        }

        return Path.Exists(model)
            ? OnnxFile.Describe(model)
            : throw new InputException(
                $"There is no model or file named '{model}'. The bundled models are {string.Join(", ", Names)}."
            );
    }

    /// <summary>A bundled model's bytes, or null if none has the name.</summary>
    internal static byte[]? Read(string name)
    {
        using var resource = typeof(BundledModels).Assembly.GetManifestResourceStream(name + Extension);
        var bytes = resource is null ? null : new byte[resource.Length];
        resource?.ReadExactly(bytes);
        return bytes;
    }
}
