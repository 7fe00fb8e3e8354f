using System.Globalization;

namespace FidNet;

public sealed partial class SamplingSchedule
{
    /// <summary>Reads the schedule of a 2D experiment: whole numbers, one to a line or all on one.</summary>
    /// <param name="path">The file, such as Bruker's <c>nuslist</c>.</param>
    /// <param name="gridSize">Complex points of the fully sampled FID.</param>
    /// <param name="offset">What the list counts from. If null it is 0, or 1 where that is certain.</param>
    /// <exception cref="InputException">The file is not such a list. The message gives the line.</exception>
    public static SamplingSchedule Read(string path, int gridSize, int? offset = null) => ScheduleFile.Parse(InputFile.ReadLines(path), path, [gridSize], offset);

    /// <summary>Reads the schedule of a 3D experiment: two whole numbers to a line.</summary>
    /// <param name="path">The file.</param>
    /// <param name="grid">Complex points of the first and second columns' axes.</param>
    /// <param name="offset">What the list counts from. If null it is 0, or 1 where that is certain.</param>
    /// <exception cref="InputException">The file is not such a list. The message gives the line.</exception>
    public static SamplingSchedule Read(string path, (int Y, int Z) grid, int? offset = null) => ScheduleFile.Parse(InputFile.ReadLines(path), path, [grid.Y, grid.Z], offset);

    /// <summary>Reads the schedule of a 2D experiment from a stream, which stays open.</summary>
    /// <param name="stream">The text.</param>
    /// <param name="gridSize">Complex points of the fully sampled FID.</param>
    /// <param name="offset">What the list counts from. If null it is 0, or 1 where that is certain.</param>
    /// <exception cref="InputException">The text is not such a list. The message gives the line.</exception>
    public static SamplingSchedule Read(Stream stream, int gridSize, int? offset = null) => ScheduleFile.Parse(InputFile.ReadLines(stream, "schedule"), "schedule", [gridSize], offset);
}

/// <summary>Reads and writes schedules as text.</summary>
internal static class ScheduleFile
{
    private static readonly char[] Separators = [' ', '\t', ',', ';', '"', '\u00A0', '\uFEFF'];

    public static string Format(SamplingSchedule schedule, int offset = 0) => string.Concat(Enumerable.Range(0, schedule.Count).Select(entry =>
        string.Join(' ', schedule.Sizes.Select((_, axis) => (schedule.Increment(entry, axis) + offset).ToString(CultureInfo.InvariantCulture))) + "\n"));

    public static SamplingSchedule Parse(string[] lines, string name, int[] grid, int? offset)
    {
        SamplingSchedule.CheckGrid(grid);
        var warnings = new List<string>();
        var rows = Rows(lines, name, warnings);
        if (rows is [var only] && only.Values.Length % grid.Length == 0)
        {
            rows = [.. only.Values.Chunk(grid.Length).Select(values => (only.Line, values))];
        }

        foreach (var (line, values) in rows.Where(row => row.Values.Length != grid.Length))
        {
            var remedy = rows.Any(row => row.Values.Length != values.Length) ? "Give every line the same number."
                : values.Length == 2 ? "Two columns are for 3D data, with --max-points NY,NZ."
                : "A schedule has one column for 2D data, or two for 3D; 4D is not supported.";
            throw InputException.Of($"{name} line {line}: found {values.Length} column(s), and expected {grid.Length}. {remedy}");
        }

        var first = offset ?? FindOffset(rows, name, grid, warnings);
        foreach (var (line, values) in rows)
        {
            foreach (var (value, size) in values.Zip(grid).Where(pair => pair.First < first || pair.First - (long)first >= pair.Second))
            {
                var remedy = value < first ? Invariant($"The list cannot count from {first}: check --offset.") : "Raise --max-points, or pass --offset 1 if the list counts from 1.";
                throw InputException.Of($"{name} line {line}: index {value} is outside the {size}-point grid. {remedy}");
            }
        }

        return new(grid, [.. rows.Select(row => row.Values[0] - first + (grid.Length > 1 ? grid[0] * (row.Values[1] - first) : 0))]) { Warnings = warnings };
    }

    /// <summary>The numbers on each line that has any.</summary>
    public static List<(int Line, int[] Values)> Rows(string[] lines, string name, List<string> warnings)
    {
        var rows = new List<(int Line, int[] Values)>();
        for (var line = 1; line <= lines.Length; line++)
        {
            var words = lines[line - 1].Split('#')[0].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
            if (words.Length > 0 && rows.Count == 0 && IsTitle(words))
            {
                warnings.Add(Invariant($"{name} line {line} was taken as a title: '{SafeText.Clean(lines[line - 1], 40)}'."));
            }
            else if (words.Length > 0)
            {
                rows.Add((line, [.. words.Select(word => Index(word, name, line))]));
            }
        }

        return rows.Count > 0 ? rows : throw new InputException($"{name} lists no points. A schedule has one increment to a line, such as 0, 1, 4, 9.");
    }

    // A mistyped first index, such as "O" or "1x", must not pass as a title: every later row would shift by one.
    private static bool IsTitle(string[] words) =>
        words.Any(word => word.Count(char.IsLetter) > 1 || (word.Length > 1 && char.IsLetter(word[0])) || word is "x" or "y" or "z" or "i" or "n" or "t")
        && !words.All(word => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _) || !word.Any(char.IsLetter));

    private static int Index(string word, string name, int line) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value is >= 0 and <= int.MaxValue && double.IsInteger(value)
            ? (int)value
            : throw InputException.Of($"{name} line {line}: '{SafeText.Clean(word, 20)}' is {(value < 0 ? "negative" : "not a whole number")}. A schedule lists increments, counted from 0 or 1.");

    private static int FindOffset(List<(int Line, int[] Values)> rows, string name, int[] grid, List<string> warnings)
    {
        if (rows.Any(row => row.Values.Contains(0)))
        {
            return 0;
        }

        var certain = rows.Any(row => row.Values.Zip(grid).Any(pair => pair.First == pair.Second));
        warnings.Add(certain
            ? $"{name} has no 0 and holds the grid's size, so it was read as counting from 1."
            : $"{name} has no 0, and was assumed to count from 0. Pass --offset 1 if it counts from 1.");
        return certain ? 1 : 0;
    }
}
