namespace FidNet.Formats;

/// <summary>What the user says of how an input's rows were recorded.</summary>
/// <param name="Grid">The NUS grid, which also says that they follow a schedule; or null.</param>
/// <param name="SwapRows">Whether a 3D point's four rows are in the other order than its format implies.</param>
internal readonly record struct ReadingHints(int[]? Grid = null, bool SwapRows = false);
