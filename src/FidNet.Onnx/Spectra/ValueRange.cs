namespace FidNet;

/// <summary>A closed interval.</summary>
/// <param name="Min">The lowest value.</param>
/// <param name="Max">The highest value.</param>
public readonly record struct ValueRange(double Min, double Max)
{
    /// <summary>Whether the value lies in the interval.</summary>
    public bool Contains(double value) => value >= Min && value <= Max;

    /// <summary>The interval in words.</summary>
    public override string ToString() => Invariant($"{Min:0.###} to {Max:0.###}");
}
