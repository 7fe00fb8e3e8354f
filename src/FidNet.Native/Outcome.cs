namespace FidNet.Native;

/// <summary>fidnet_result: what a run found, and for a run on arrays, its arrays.</summary>
internal sealed class Outcome
{
    private readonly Lazy<byte[]> report;
    private readonly Lazy<(float[] Values, int[] Shape)>[] arrays = [];

    /// <param name="last">The most finished data of the run.</param>
    /// <param name="result">What a model gave, if one did.</param>
    /// <param name="isWhole">False for a shard that was not the last.</param>
    public Outcome(NmrData last, FidResult? result = null, bool isWhole = true)
    {
        Warnings = last.Warnings;
        WarningLines = Call.Pinned(string.Join('\n', Warnings));
        report = new(() => Call.Pinned(RunReport.Of(last)));
        var summary = new Summary
        {
            IsWhole = isWhole ? 1 : 0,
            Axes = result?.Phases.Count ?? 0,
            ErrorToNoise = result?.Quality?.ErrorToNoise ?? double.NaN,
            ErrorToSignal = result?.Quality?.ErrorToSignal ?? double.NaN,
        };
        foreach (var (axis, phase) in (result?.Phases ?? []).Index())
        {
            summary.P0[axis] = phase.P0;
            summary.P1[axis] = phase.P1;
            summary.Alternate[axis] = phase.Alternate ? 1 : 0;
        }

        Summary = summary;
    }

    public Outcome(FidResult result, NmrData spectrum, bool hasErrorBounds)
        : this(spectrum, result)
    {
        NmrData?[] parts = [result.Data, spectrum, hasErrorBounds ? result.ErrorBounds(spectrum) : null, result.Spread];
        arrays = Array.ConvertAll(parts, part => new Lazy<(float[], int[])>(() =>
            part is null ? ([], [0, 0, 0, 0]) : FidArrays.Unpack(part)
        ));
    }

    public Summary Summary { get; }

    public IReadOnlyList<string> Warnings { get; }

    public byte[] WarningLines { get; }

    public byte[] Report => report.Value;

    public (float[] Values, int[] Shape) Part(int part)
    {
        Call.Require(arrays.Length > 0, "A run on files keeps no arrays. Read its files.");
        Call.Require(
            part >= 0 && part < arrays.Length,
            $"{part} is not a part of a result. Use FIDNET_FIDS, FIDNET_SPECTRUM, FIDNET_ERRORS or FIDNET_CONFIDENCE."
        );
        return arrays[part].Value;
    }
}
