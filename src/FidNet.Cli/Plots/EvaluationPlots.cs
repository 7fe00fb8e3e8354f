using FidNet.Lab.Evaluation;
using FidNet.Lab.Inspection;
using ScottPlot;

namespace FidNet.Cli.Plots;

/// <summary>Each figure against the sampling density, and each peak's height against its true one.</summary>
internal static class EvaluationPlots
{
    public static Figure Draw(List<EvaluationRow> rows, Terminal terminal)
    {
        (string Name, Func<SpectrumScore, double> Of)[] figures =
        [
            ("RMSD", s => s.Rmsd),
            ("Height R2", s => s.HeightR2),
            ("Position error (Hz)", s => s.PositionError),
            ("Peaks found", s => s.Found),
            ("False peaks", s => s.False),
        ];
        var series = rows.GroupBy(row => Names.Clean(row.Method) + (row.Noise > 0 ? $", noise {row.Noise}" : ""))
            .ToArray();
        Plot[] panels =
        [
            .. figures.Select(figure => Panel("Sampling (%)", figure.Name)),
            Panel("True height", "Height found"),
        ];
        foreach (var (index, group) in series.Index())
        {
            var colour = new ScottPlot.Palettes.Category10().GetColor(index);
            var means = group
                .GroupBy(row => row.Density, row => row.Trial.Score)
                .OrderBy(each => each.Key)
                .Select(each => (each.Key, Score: SpectrumScore.Average([.. each])))
                .ToArray();
            foreach (var (panel, figure) in panels.Zip(figures))
            {
                Coordinates[] points =
                [
                    .. means
                        .Select(mean => new Coordinates(mean.Key, figure.Of(mean.Score)))
                        .Where(point => double.IsFinite(point.Y)),
                ];
                panel.Add.Scatter(points, colour).LegendText = panel == panels[0] ? group.Key : "";
            }

            panels[^1]
                .Add.ScatterPoints(
                    group
                        .First()
                        .Trial.Score.Heights.Select(height => new Coordinates(height.True, height.Found))
                        .ToArray(),
                    colour
                );
        }

        panels[0].ShowLegend(Alignment.UpperRight);
        panels[^1].Add.Line(0, 0, 1, 1).Color = Colors.Gray;
        return new Figure(terminal, panels);
    }

    private static Plot Panel(string across, string up)
    {
        var plot = new Plot();
        plot.XLabel(across);
        plot.YLabel(up);
        return plot;
    }
}
