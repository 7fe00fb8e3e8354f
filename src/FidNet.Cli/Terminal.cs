using System.Diagnostics;
using Spectre.Console;

namespace FidNet.Cli;

/// <summary>The standard streams. Output carries data or the answer asked for; all else goes to the error stream.</summary>
internal sealed record Terminal(Func<Stream> OpenInput, Func<Stream> OpenOutput, TextWriter Out, TextWriter Error, CancellationToken Cancellation)
{
    public bool Interactive { get; init; }

    public void Note(string text) => Error.WriteLine(SafeText.Clean(text, int.MaxValue));

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Note($"warning: {warning}");
        }
    }

    /// <summary>Prints rows in aligned columns. The first is the heading.</summary>
    public void Table(IEnumerable<string[]> rows)
    {
        var all = rows.ToArray();
        foreach (var row in all)
        {
            Out.WriteLine(SafeText.Clean(string.Join("  ", row.Select((cell, column) => cell.PadRight(all.Max(other => other[column].Length)))).TrimEnd(), int.MaxValue));
        }
    }

    /// <summary>Shows a bar with the time left; in a log, a line every few seconds.</summary>
    public T WithProgress<T>(string label, Func<IProgress<double>, T> work)
    {
        if (Interactive)
        {
            return WithBar(label, work);
        }

        var (clock, next) = (Stopwatch.StartNew(), 2.0);
        return work(new Listener(share =>
        {
            var seconds = clock.Elapsed.TotalSeconds;
            if ((seconds > next && share > 0) || share == 1)
            {
                next = seconds + Math.Clamp(seconds / 4, 2, 60);
                Note($"{label} [{new string('#', (int)(20 * share)),-20}] {100 * share:0}%, {seconds * (1 - share) / share:0} s remaining");
            }
        }));
    }

    private T WithBar<T>(string label, Func<IProgress<double>, T> work) => AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Error), Interactive = InteractionSupport.Yes }).Progress()
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
        .Start(context =>
        {
            var bar = context.AddTask(label, maxValue: 1);
            return work(new Listener(share => bar.Value = share));
        });

    private sealed class Listener(Action<double> report) : IProgress<double>
    {
        public void Report(double value) => report(value);
    }
}
