using FidNet.Cli.Flags;
using FidNet.Cli.Plots;
using FidNet.Lab.Inspection;

namespace FidNet.Cli.Commands;

internal sealed class PlotCommand : Verb
{
    private readonly InputFlags input;
    private readonly Func<string?> outfile;
    private readonly Func<double?> level;
    private readonly DirectFlags direct;

    public PlotCommand(Terminal terminal)
        : base(
            terminal,
            "plot",
            "Draw contours of both signs. Axes that are still FIDs are processed first, "
                + "and a 3D gives three projections."
        )
    {
        input = new InputFlags(this, "NMRPipe data, a Sparky file, or a Bruker or Varian folder.", new AxisFlags(this));
        outfile = Optional<string>(
            "--outfile",
            "A .png or .svg file, or - for PNG on standard output. By default the input's name with .png."
        );
        level = Number(
            "--level",
            "The lowest contour, in percent of the tallest point. By default just above the noise."
        );
        direct = new DirectFlags(this);
    }

    protected override int Run()
    {
        if (level() is <= 0 or >= 100)
        {
            throw new InputException("--level is a percentage of the tallest point. Give a number between 0 and 100.");
        }

        using var experiment = input.Open();
        var source = Path.TrimEndingDirectorySeparator(input.Path);
        var path = outfile() ?? Output.Beside(source, name => name + ".png") ?? "fidnet_plot.png";
        var format = Figure.FormatOf(path);
        using var output = new Output(Terminal, experiment.Files, path);
        var spectrum = direct.Finisher().Finish(experiment.Read());
        double Lowest(NmrData plane) => level() / 100 * Contours.Tallest(plane) ?? Contours.AboveNoise(plane);
        var title = source == Output.Standard ? "Standard input" : Path.GetFileName(source);
        var panels = Projection.Of(spectrum).Select(plane => Contours.Panel(plane, title, Lowest(plane)));
        output.Add(path, stream => new Figure(Terminal, [.. panels]).Save(stream, format));
        Terminal.Tell(spectrum);
        output.Commit();
        return 0;
    }
}
