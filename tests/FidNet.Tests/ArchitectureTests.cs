using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using FidNet.Export;
using FidNet.Lab.Evaluation;

namespace FidNet.Tests;

/// <summary>
/// The layout that docs/development.md describes. It reads the source, as public types do not show their folder.
/// </summary>
[TestClass]
public sealed partial class ArchitectureTests
{
    private static readonly string Runtime = Repository.PathOf("src/FidNet.Onnx");

    /// <summary>Each folder of the runtime may use these, and whatever they may use.</summary>
    private static readonly Dictionary<string, string[]> Arrows = new()
    {
        ["Jobs"] = ["Experiments", "Reconstruction", "Decoupling", "Peaks"],
        ["Peaks"] = ["Runs", "Formats"],
        ["Experiments"] = ["Formats", "Models", "Processing"],
        ["Reconstruction"] = ["Runs", "Formats"],
        ["Decoupling"] = ["Runs", "Formats"],
        ["Runs"] = ["Models", "Processing"],
        ["Models"] = ["Numerics", "Files"],
        ["Processing"] = ["Numerics"],
        ["Formats"] = ["Files", "Numerics"],
        ["Numerics"] = ["Spectra"],
        ["Files"] = ["Spectra"],
        ["Spectra"] = ["Messages"],
        ["Messages"] = [],
    };

    private static readonly Source[] Sources =
    [
        .. Directory
            .GetDirectories(Runtime)
            .Where(folder => Path.GetFileName(folder) is not ("bin" or "obj"))
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
            .Select(file => new Source(
                Path.GetRelativePath(Runtime, file).Replace('\\', '/'),
                Prose().Replace(File.ReadAllText(file), "")
            )),
    ];

    [TestMethod]
    public void FoldersUseOnlyThoseBelowThem()
    {
        static IEnumerable<string> Reach(string folder) => Arrows[folder].SelectMany(Reach).Append(folder);
        var homes = Sources
            .SelectMany(source => source.Declared.Select(type => (type, source.Folder)))
            .ToLookup(pair => pair.type, pair => pair.Folder);
        var breaches =
            from source in Sources
            from type in source.Named
            where homes.Contains(type) && !homes[type].Intersect(Reach(source.Folder)).Any()
            select $"{source.Path} uses {type}";
        Assert.Contains("Runs", homes[nameof(RunPlan)]);
        Assert.AreEqual("", string.Join('\n', breaches));
    }

    [TestMethod]
    public void OnlyTheRegistryNamesADesignOutsideItsFolder()
    {
        var designs = Sources.Where(source => source.Path.Split('/') is ["Models", "Designs", _, _]).ToArray();
        var breaches =
            from design in designs
            from source in Sources
            where
                Path.GetDirectoryName(source.Path) != Path.GetDirectoryName(design.Path)
                && source.Path != "Models/ModelMetadata.cs"
            from type in source.Named.Intersect(design.Declared)
            select $"{source.Path} uses {type}";
        Assert.IsNotEmpty(designs);
        Assert.AreEqual("", string.Join('\n', breaches));
    }

    [TestMethod]
    public void InternalTypesTakeTheirFoldersNamespace()
    {
        foreach (var source in Sources)
        {
            var folders = string.Join('.', source.Path.Split('/')[..^1]);
            foreach (Match declaration in Declaration().Matches(source.Code))
            {
                var expected = declaration.Value.StartsWith("public", StringComparison.Ordinal)
                    ? "FidNet"
                    : $"FidNet.{folders}";
                Assert.Contains($"namespace {expected};", source.Code, source.Path);
            }
        }
    }

    [TestMethod]
    public void HostsSeeNothingInternal()
    {
        Type[] libraries = [typeof(NmrData), typeof(KerasExporter), typeof(Thinning)];
        var friends = libraries
            .SelectMany(type => type.Assembly.GetCustomAttributes<InternalsVisibleToAttribute>())
            .Select(friend => friend.AssemblyName)
            .ToArray();
        Assert.Contains("FidNet.Tests", friends);
        Assert.IsEmpty(friends.Intersect(["fidnet", "libfidnet"]));
    }

    [GeneratedRegex("""//.*|(?<!\$)"(?:[^"\\\n{]|\\.)*["]""")]
    private static partial Regex Prose();

    [GeneratedRegex(
        @"^(?:public|internal) [a-z ]*(?:class|record|struct|enum|interface|delegate void) ([A-Z]\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<![\w.])[A-Z]\w+(?= [a-z@]\w*\s*[,;)=]|\.|\[|<|>|\?| [A-Z])|(?<=new )[A-Z]\w+")]
    private static partial Regex TypeName();

    private sealed record Source(string Path, string Code)
    {
        public string Folder => Path.Split('/')[0];

        public string[] Declared { get; } = [.. Declaration().Matches(Code).Select(match => match.Groups[1].Value)];

        public string[] Named { get; } = [.. TypeName().Matches(Code).Select(match => match.Value).Distinct()];
    }
}
