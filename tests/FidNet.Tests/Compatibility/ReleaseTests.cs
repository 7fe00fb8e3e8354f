using FidNet.Cli;

namespace FidNet.Tests;

/// <summary>
/// What a release took, every later one takes. Each release has a folder of files that it wrote: flags.txt lists its
/// commands' flags, with = after those that take a value, and runs.txt the calls that made each NAME.expected.
/// </summary>
[TestClass]
public sealed class ReleaseTests
{
    private static readonly string Release = Repository.PathOf("tests/FidNet.Tests/Compatibility/8273634");

    public static IEnumerable<string[]> Commands => Rows("flags.txt");

    public static IEnumerable<string[]> Runs => Rows("runs.txt");

    /// <summary>The release's default models, under the names that they have now.</summary>
    public static IEnumerable<string[]> RenamedRuns =>
        Runs.Where(run => run[0].StartsWith("posterior", StringComparison.Ordinal))
            .Select(run =>
                new[]
                {
                    run[0],
                    run[1]
                        .Replace("--model @", "--model ", StringComparison.Ordinal)
                        .Replace(".onnx", "-narrow", StringComparison.Ordinal),
                }
            );

    [TestMethod]
    [DynamicData(nameof(Commands))]
    public void FlagsStillParse(string command, string flags)
    {
        var terminal = new Terminal(
            () => Stream.Null,
            () => Stream.Null,
            TextWriter.Null,
            TextWriter.Null,
            Cancellation: default
        );
        var call = App.Commands(terminal).Parse($"{command} {flags.Replace("=", " 1", StringComparison.Ordinal)}");

        Assert.IsEmpty(call.Errors);
        var parsed = call.CommandResult.Children.OfType<System.CommandLine.Parsing.OptionResult>();
        CollectionAssert.AreEquivalent(
            flags.Split(' ').Select(flag => flag.TrimEnd('=')).ToArray(),
            parsed.Where(option => !option.Implicit).Select(option => option.IdentifierToken!.Value).ToArray()
        );
    }

    [TestMethod]
    [DynamicData(nameof(Runs))]
    [DynamicData(nameof(RenamedRuns))]
    public void ModelFileStillGivesItsResult(string name, string command)
    {
        using var folder = new Folder();
        foreach (var file in Directory.GetFiles(Release))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }

        folder.Run($"{command} --outfile @out --no-plot");
        Close(folder.Read($"{name}.expected"), folder.Read("out"), Amplified);
    }

    private static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(Path.Combine(Release, file)).Select(line => line.Split(' ', 2));
}
