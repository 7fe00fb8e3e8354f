namespace FidNet.Tests;

/// <summary>Real spectra and other tools' files, which live beside the repository.</summary>
internal static class Shared
{
    private static readonly string Root = Repository.PathOf("../shared/data");

    public static string Data(string name)
    {
        Need(Directory.Exists(Root), $"The reference data are not in {Root}.");
        return Path.Combine(Root, name);
    }

    /// <summary>Skips the test, or fails it under CI.</summary>
    public static void Need(bool present, string missing)
    {
        Assert.IsTrue(present || Environment.GetEnvironmentVariable("CI") != "true", missing);
        if (!present)
        {
            Assert.Inconclusive(missing);
        }
    }
}
