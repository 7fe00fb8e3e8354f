using FidNet.Lab.Inspection;
using ScottPlot;

namespace FidNet.Cli.Plots;

/// <summary>A peak list on a spectrum, or on one of its projections.</summary>
internal static class PeakMarks
{
    private const int SurePixels = 7;
    private const int UnsurePixels = 5;

    public static Plot Panel(
        NmrData plane,
        string title,
        double lowest,
        PeakList? list,
        params (int X, int Y)[] circled
    )
    {
        var plot = Contours.Panel(plane, title, lowest, circled);
        if (list is null)
        {
            return plot;
        }

        var marks = Projection
            .Of(list, plane, lowest)
            .ToLookup(mark => mark.IsSure, mark => new Coordinates(mark.X, mark.Y));
        plot.Add.Markers(marks[false].ToArray(), MarkerShape.OpenCircle, UnsurePixels, Colors.DarkOrange);
        plot.Add.Markers(marks[true].ToArray(), MarkerShape.Eks, SurePixels, Colors.Green);
        plot.Axes.Title.Label.Text += "\nGreen crosses are sure peaks, and orange circles the less sure.";
        return plot;
    }
}
