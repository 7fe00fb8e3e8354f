using FidNet.Lab.Evaluation;
using MathNet.Numerics.Statistics;

namespace FidNet.Cli;

/// <summary>One trial, with the method and the case.</summary>
internal sealed record EvaluationRow(string Method, double Density, double Noise, int Seed, Trial Trial);

/// <summary>An evaluation's figures as text.</summary>
internal static class EvaluationTable
{
    private static readonly string[] Columns =
    [
        "method",
        "density",
        "noise",
        "rmsd",
        "height_r2",
        "slope",
        "position_hz",
        "found",
        "false",
        "weak_found",
        "weak_height",
        "quality",
        "map_r",
        "seconds",
    ];

    private static readonly string[] RateColumns = ["rate_bias", "rate_scatter", "rate_p90"];
    private static readonly string[] ListColumns = ["sure_real", "sure_found"];

    /// <summary>A line for each trial.</summary>
    public static string Csv(IReadOnlyList<EvaluationRow> rows)
    {
        static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        static string[] Cells(EvaluationRow row) =>
            [
                Quoted(row.Method),
                .. Means([row], "G6"),
                $"{row.Seed}",
                .. RateMeans([row], "G6"),
                .. ListMeans([row], "G6"),
            ];
        return string.Concat(
            rows.Select(Cells)
                .Prepend([.. Columns, "seed", .. HasRates(rows) ? RateColumns : [], .. ListColumns])
                .Select(cells => string.Join(',', cells) + "\n")
        );
    }

    /// <summary>A heading, and a row for each method at each density and noise.</summary>
    public static IEnumerable<string[]> Summary(IReadOnlyList<EvaluationRow> rows) =>
        rows.GroupBy(row => (row.Density, row.Noise, row.Method))
            .OrderBy(group => (group.Key.Density, group.Key.Noise))
            .Select(group =>
                (string[])
                    [
                        group.Key.Method,
                        .. Means([.. group], "G4"),
                        .. RateMeans([.. group], "G3"),
                        .. ListMeans([.. group], "G3"),
                    ]
            )
            .Prepend([.. Columns, .. HasRates(rows) ? RateColumns : [], .. ListColumns]);

    private static bool HasRates(IReadOnlyList<EvaluationRow> rows) => rows[0].Trial.Rates is not null;

    private static IEnumerable<string> RateMeans(EvaluationRow[] rows, string format) =>
        HasRates(rows) && RateScore.Average(Array.ConvertAll(rows, row => row.Trial.Rates!)) is var score
            ? Text([score.Bias, score.Scatter, score.Worst], format)
            : [];

    private static IEnumerable<string> ListMeans(EvaluationRow[] rows, string format) =>
        Text(
            [rows.Select(row => row.Trial.List?.Real).Mean(), rows.Select(row => row.Trial.List?.Found).Mean()],
            format
        );

    private static IEnumerable<string> Text(double[] figures, string format) =>
        figures.Select(value => double.IsFinite(value) ? value.ToString(format, null) : "");

    private static IEnumerable<string> Means(EvaluationRow[] rows, string format)
    {
        var score = SpectrumScore.Average([.. rows.Select(row => row.Trial.Score)]);
        double Mean(Func<Trial, double?> figure) => rows.Select(row => figure(row.Trial)).Mean();
        double[] figures =
        [
            rows[0].Density,
            rows[0].Noise,
            score.Rmsd,
            score.HeightR2,
            score.Slope,
            score.PositionError,
            score.Found,
            score.False,
            score.WeakFound,
            score.WeakHeight,
            Mean(trial => trial.Quality?.ErrorToNoise),
            Mean(trial => trial.SpreadCorrelation),
            Mean(trial => trial.Seconds),
        ];
        return Text(figures, format);
    }
}
