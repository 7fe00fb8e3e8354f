using FidNet.Cli.Plots;
using FidNet.Lab.Inspection;

namespace FidNet.Cli.Flags;

/// <summary>Where each part of a run's result goes; null for nowhere.</summary>
internal sealed record ResultPaths(string Fids, string? Plot, string? Spread)
{
    public string? Spectrum { get; init; }

    public string? Errors { get; init; }

    public string? Delays { get; init; }

    public string? Report { get; init; }

    public string?[] All => [Report, Fids, Plot, Spread, Spectrum, Errors, Delays];
}

/// <summary>The flags that name a run's outputs.</summary>
internal sealed class ResultFlags(Verb verb, ModelTask task, string defaultOutfile)
{
    private readonly Func<string> outfile = verb.Defaulted(
        "--outfile",
        defaultOutfile,
        "The FIDs: a file, planes as %03d, or - for standard output."
    );
    private readonly Func<bool> noPlot = verb.Optional<bool>("--no-plot", "Draw no plot.");
    private readonly Func<string?> plot = verb.Optional<string>(
        "--plot",
        "The before-and-after plot, .png or .svg. By default OUTFILE.png."
    );
    private readonly Func<string?> spread = verb.Optional<string>(
        "--confidence",
        $"The confidence map. By default {Names.Of(task)}_std.ft2 beside the output."
    );

    private readonly Func<string?> report = verb.Report();

    /// <summary>Gets the plotting library ready, while the work that takes one core is under way.</summary>
    public Task WarmUp() => noPlot() ? Task.CompletedTask : Figure.WarmUp(verb.Terminal);

    /// <summary>The paths for a plan whose data have some number of axes.</summary>
    public ResultPaths For(RunPlan plan, int axes)
    {
        if (spread() is not null && !plan.HasSpread)
        {
            throw new InputException(
                "--confidence needs error bounds, or more than one estimate of each FID. "
                    + "Use a stride below 4, a model with a window, and data that are not magnitudes."
            );
        }

        if (Names.IsSparky(outfile()))
        {
            throw new InputException(
                $"{outfile()} would hold FIDs, and a Sparky file holds only a finished spectrum. "
                    + $"Name it with --spectrum, or use `fidnet process` afterwards."
            );
        }

        if (axes < 3 && Names.IsPlanePattern(outfile()))
        {
            throw new InputException($"{outfile()} names planes, and the result is not 3D. Name one file.");
        }

        var plotPath = noPlot() ? null : plot() ?? Output.Beside(outfile(), name => name + ".png");
        if (plotPath is not null)
        {
            Figure.FormatOf(plotPath);
        }

        var spreadPath = plan.HasSpread
            ? spread() ?? Output.Beside(outfile(), _ => $"{Names.Of(task)}_std.ft{axes}")
            : null;
        return new ResultPaths(outfile(), plotPath, spreadPath) { Report = report() };
    }
}
