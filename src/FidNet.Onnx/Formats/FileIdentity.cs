namespace FidNet;

/// <summary>Tells when two paths name one file, so that no input is overwritten.</summary>
internal static class FileIdentity
{
    public static void RequireDistinct(IEnumerable<string> inputs, IEnumerable<string> outputs)
    {
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var (read, written) = (inputs.Select(Resolve).ToHashSet(comparer), new HashSet<string>(comparer));
        foreach (var output in outputs)
        {
            if (read.Contains(Resolve(output)) || !written.Add(Resolve(output)))
            {
                throw new InputException($"{output} is {(read.Contains(Resolve(output)) ? "an input, and inputs are never overwritten" : "the name of two outputs")}. Choose another output name.");
            }
        }
    }

    /// <summary>The full path, with every link along it followed.</summary>
    private static string Resolve(string path)
    {
        var full = path.Length > 0 ? Path.GetFullPath(path) : throw new InputException("A file name is empty. Name a file.");
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var file = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(full)));
        return file.LinkTarget is null ? file.FullName : Resolve(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
