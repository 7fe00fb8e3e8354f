namespace FidNet.Cli;

internal sealed class PlotCommand : Verb
{
    private readonly Func<string> infile;
    private readonly Func<string?> outfile;
    private readonly Func<double?> level;
    private readonly DirectFlags direct;

    public PlotCommand(Terminal terminal)
        : base(terminal, "plot", "Draw contours of both signs. Axes that are still FIDs are processed first, and a 3D is projected.")
    {
        (infile, outfile) = (Infile("NMRPipe data, or a Bruker folder."), Optional<string>("--outfile", "A .png or .svg file, or - for PNG on standard output. By default the input's name with .png."));
        (level, direct) = (Number("--level", "The lowest contour, in percent of the tallest point. By default just above the noise."), new(this));
    }

    protected override int Run()
    {
        if (level() is <= 0 or >= 100)
        {
            throw new InputException("--level is a percentage of the tallest point. Give a number between 0 and 100.");
        }

        using var input = new Input(infile(), Terminal);
        var path = outfile() ?? Output.Beside(Path.TrimEndingDirectorySeparator(infile()), name => name + ".png") ?? "fidnet_plot.png";
        var format = Figure.FormatOf(path);
        using var output = new Output(Terminal, input.Paths, path);
        List<string> steps = [], warnings = [];
        var finisher = direct.Finisher(input.Bruker) with { IndirectHints = input.Bruker is null ? [] : [new(Alternate: false)] };
        var plane = Contours.Plane(finisher.Run(input.Load(), steps, warnings));
        var lowest = level() / 100 * Contours.Tallest(plane) ?? Contours.AboveNoise(plane);
        output.Add(path, stream => new Figure(Terminal, Contours.Panel(plane, Path.GetFileName(Path.TrimEndingDirectorySeparator(plane.Name)), lowest)).Save(stream, format));
        steps.ForEach(Terminal.Note);
        Terminal.Warn(warnings);
        output.Commit();
        return 0;
    }
}
