[assembly: Parallelize(Scope = ExecutionScope.MethodLevel)]

namespace FidNet.Tests;

internal static class Expect
{
    /// <summary>Rounding in float32, through a transform or two.</summary>
    public const double Rounding = 1e-5;

    /// <summary>Rounding that has passed through a network's stages and solves.</summary>
    public const double Amplified = 2e-3;

    /// <summary>No value differs by more than a share of the largest expected one. NaN fails.</summary>
    public static void Close(ReadOnlySpan<float> expected, ReadOnlySpan<float> actual, double share)
    {
        Assert.AreEqual(expected.Length, actual.Length);
        var largest = 0.0;
        var worst = 0.0;
        for (var i = 0; i < expected.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(expected[i]));
            worst = Math.Max(worst, Math.Abs((double)expected[i] - actual[i]));
        }

        Assert.IsTrue(
            largest > 0 && worst <= share * largest,
            $"Differs by {worst / largest:G3} of the maximum, and {share:G3} is allowed."
        );
    }

    public static void Close(NmrData expected, NmrData actual, double share) =>
        Close(expected.Values.Span, actual.Values.Span, share);

    /// <summary>NaN fails. The figure is printed, so that a run with a detailed logger shows it.</summary>
    public static void AtLeast(double least, double actual)
    {
        Console.WriteLine($"{actual:G4}, where {least:G4} is the least");
        Assert.IsTrue(actual >= least, $"{actual:G4} is under {least:G4}.");
    }

    public static void Refused(string words, Action action) =>
        Assert.Contains(words, Assert.Throws<InputException>(action).Message);

    public static void Warned(string words, IEnumerable<string> warnings) =>
        Assert.Contains(words, string.Join('\n', warnings));
}
