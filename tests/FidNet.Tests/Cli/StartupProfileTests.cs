using System.Diagnostics;

namespace FidNet.Tests;

[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class StartupProfileTests
{
    [TestMethod]
    public void ProfileIsKeptOnceAndNoStateOfItChangesAResult()
    {
        using var folder = Folder.WithNus();
        var profile = folder["data/fidnet/startup/reconstruct"];
        var temporaries = Directory.CreateDirectory(folder["tmp"]);
        byte[] Result(string data = "data")
        {
            var words = $"{Small.Reconstruct} --no-plot"
                .Split(' ')
                .Select(word => word is ['@', .. var name] ? folder[name] : word);
            var start = new ProcessStartInfo("dotnet", [typeof(Cli.App).Assembly.Location, .. words])
            {
                RedirectStandardError = true,
                Environment = { ["XDG_DATA_HOME"] = folder[data], ["TMPDIR"] = temporaries.FullName },
            };
            using var tool = Process.Start(start)!;
            var said = tool.StandardError.ReadToEnd();
            tool.WaitForExit();
            Assert.AreEqual(0, tool.ExitCode, said);
            Assert.IsEmpty(temporaries.GetFileSystemInfos("fidnet*"));
            return File.ReadAllBytes(folder["out.ft1"]);
        }

        var first = Result();
        var kept = File.ReadAllBytes(profile);
        CollectionAssert.AreEqual(first, Result());
        CollectionAssert.AreEqual(kept, File.ReadAllBytes(profile));

        File.WriteAllBytes(profile, kept[..(kept.Length / 2)]);
        CollectionAssert.AreEqual(first, Result());
        Assert.IsGreaterThan(kept.Length / 2, File.ReadAllBytes(profile).Length);

        // No folder can be made inside a file.
        CollectionAssert.AreEqual(first, Result(data: "in.ft1"));
    }
}
