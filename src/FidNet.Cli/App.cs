using FidNet.Cli.Commands;

namespace FidNet.Cli;

/// <summary>The commands, and what each kind of failure exits with.</summary>
internal static class App
{
    public const int OtherFault = 1;
    private const int InputFault = 2;

    /// <summary>A name that starts with @ is a file's like any other.</summary>
    public static ParserConfiguration Parsing => new() { ResponseFileTokenReplacer = null };

    public static RootCommand Commands(Terminal terminal) =>
        new("Deep-learning NUS reconstruction and virtual decoupling of NMR spectra.")
        {
            new RunCommand(terminal),
            new ReconstructCommand(terminal),
            new DecoupleCommand(terminal, ModelTask.Hnca),
            new DecoupleCommand(terminal, ModelTask.Con),
            new DecoupleCommand(terminal, ModelTask.CtCp),
            new DecoupleCommand(terminal, ModelTask.Ca),
            new MethylCommand(terminal),
            new AromaticCommand(terminal),
            new DemoCommand(terminal),
            new ProcessCommand(terminal),
            new PlotCommand(terminal),
            new ViewCommand(terminal),
            new InfoCommand(terminal),
            new ScheduleCommand(terminal),
            new SimulateCommand(terminal),
            new EvaluateCommand(terminal),
            new ExportCommand(terminal),
            new TopSpinCommand(terminal),
            new ModelsCommand(terminal),
            new DevicesCommand(terminal),
        };

    public static int Run(string[] args, Terminal terminal)
    {
        var root = Commands(terminal);
        try
        {
            string[] names = [.. root.Subcommands.Select(command => command.Name)];
            if (args is [[not ('-' or '/' or '['), ..] typed, ..] && !names.Contains(typed))
            {
                throw new InputException(
                    $"There is no command '{typed}'. Did you mean `fidnet {Spelling.Nearest(typed, names)}`? "
                        + $"`fidnet --help` lists them all."
                );
            }

            var call = root.Parse(args.Length > 0 ? args : ["--help"], Parsing);
            if (call.Errors is [var first, ..])
            {
                throw new InputException(
                    $"{first.Message} See `fidnet "
                        + $"{(call.CommandResult.Command == root ? "" : call.CommandResult.Command.Name + " ")}--help`."
                );
            }

            var code = call.Invoke(
                new InvocationConfiguration()
                {
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                    Output = terminal.Out,
                    Error = terminal.Error,
                }
            );
            return args.Length > 0 ? code : InputFault;
        }
        catch (Exception error)
        {
            terminal.Note($"error: {Describe(error, terminal.Wording)}");
            return ExitCode(error);
        }
    }

    public static int ExitCode(Exception error) => error is InputException ? InputFault : OtherFault;

    public static string Describe(Exception error, Wording wording) =>
        error switch
        {
            InputException fault => fault.Describe(wording),
            OperationCanceledException => "Interrupted. No output was changed by the work that was under way.",
            IOException or UnauthorizedAccessException =>
                $"{error.Message.TrimEnd('.')}. Check the disk's free space and permissions.",
            OutOfMemoryException => "Out of memory. Use fewer --threads, or a smaller region.",
            _ => $"This is a fault in fidnet; please report it. {error.ToString().ReplaceLineEndings(" ")}",
        };
}
