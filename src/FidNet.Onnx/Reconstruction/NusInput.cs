namespace FidNet;

/// <summary>Matches a NUS data set's rows to its schedule, in each form that people have them.</summary>
internal static class NusInput
{
    public static FidSource Open(NmrData data, SamplingSchedule schedule, List<string> warnings)
    {
        var stored = new FidLayout(data.Shape, TimeAxes(data, schedule), data.DirectAxis);
        if (stored.Length % schedule.Components != 0 || data.Count / data.Shape[data.DirectAxis].Extent > Limits.ValuesInMemory / 64)
        {
            throw InputException.Of($"{data.Name} has {data.Count / data.Shape[data.DirectAxis].Extent} rows, which cannot be split into points of {schedule.Components}. Check the conversion.");
        }

        if (data.Shape[data.DirectAxis].IsComplex)
        {
            warnings.Add("The direct axis has an imaginary part. It was left out, as by PS -di.");
        }

        var used = stored.UsedValues(data.Store);
        var points = OnGrid(stored, schedule, used) ?? InScheduleOrder(data, stored, schedule, used);
        var measured = points.Where(point => point.Values.Any(value => used[value])).ToArray();
        if (measured.Length == 0)
        {
            throw new InputException($"{data.Name} holds only zeros. Check the conversion and the region extracted.");
        }

        var actual = new SamplingSchedule(schedule.Sizes, [.. measured.Select(point => point.Cell)]);
        if (measured.Length < points.Length || actual.Distinct.Length < schedule.Distinct.Length)
        {
            warnings.Add(Invariant($"Only {measured.Length} of the schedule's {schedule.Count} points were measured, as when a run stops early. The rest are reconstructed. If it did not stop early, this is the wrong schedule."));
        }

        var repeats = actual.Cells.CountBy(cell => cell).ToDictionary();
        return new(data, stored, actual, [.. measured.SelectMany(point => point.Values.Select((from, component) => (from, actual.Position(point.Cell, component), 1f / repeats[point.Cell])))]);
    }

    private static int[] TimeAxes(NmrData data, SamplingSchedule schedule)
    {
        if (data.Shape.Length < 2 || data.DirectAxis < 0)
        {
            throw new InputException($"{data.Name} does not have both a direct and an indirect axis. Pass 2D or 3D data.");
        }

        data.RequireQuadrature();
        if (data.Shape[data.DirectAxis] is { Domain: AxisDomain.Time } direct)
        {
            throw new InputException($"{data.Name}: the direct axis ({direct.Label}) is still in the time domain. Transform and phase it first (SP, ZF, FT, PS -di, or `fidnet process --keep indirect`), and leave the indirect axis as FIDs.");
        }

        int[] times = [.. Enumerable.Range(0, data.Shape.Length).Where(i => data.Shape[i].Domain == AxisDomain.Time).OrderBy(i => data.Shape[i].Slot)];
        return (times.Length, data.IndirectFids.Length, schedule.Sizes.Length) switch
        {
            (0, _, _) => throw new InputException($"{data.Name}: the indirect axis is already transformed. Pass the data from before its FT."),
            (2, _, 2) => times,
            (_, _, 2) => throw new InputException($"The schedule has two columns, and {data.Name} has one indirect axis in the time domain. Pass a one-column schedule; or, for 3D data, name all the planes with a pattern such as test%03d.ft1."),
            (_, 1, _) => data.IndirectFids,
            (_, 0, _) => throw new InputException($"{data.Name}: the indirect axis is real, as in magnitude mode. FID-Net needs cosine and sine pairs: convert it as complex."),
            _ => throw new InputException($"{data.Name} has two indirect axes in the time domain. Pass a two-column schedule, with --max-points NY,NZ."),
        };
    }

    /// <summary>The points of data already expanded with zeros, as for SMILE; or null if they are not.</summary>
    private static (int Cell, int[] Values)[]? OnGrid(FidLayout stored, SamplingSchedule schedule, bool[] used)
    {
        var extents = Array.ConvertAll(stored.FidAxes, axis => axis.Extent);
        var fits = extents.Select((extent, axis) => extent % 2 == 0 && Enumerable.Range(0, schedule.Count).All(entry => 2 * schedule.Increment(entry, axis) < extent)).All(fit => fit);

        // As many rows as entries, with nothing skipped, are in the schedule's order.
        if (!fits || (used.Length == schedule.Count * schedule.Components && used.Length == schedule.Distinct.Length * schedule.Components))
        {
            return null;
        }

        var rowLength = 2 * schedule.Sizes[0];
        int Stored(int position) => (position / rowLength * extents[0]) + (position % rowLength);
        (int Cell, int[] Values)[] points = [.. schedule.Distinct.Select(cell => (cell, Enumerable.Range(0, schedule.Components).Select(part => Stored(schedule.Position(cell, part))).ToArray()))];
        var onSchedule = points.Sum(point => point.Values.Count(value => used[value]));

        // Rows that are all at the start, and no more than the entries, may be a short run in the schedule's order.
        var leading = Array.LastIndexOf(used, true) < schedule.Count * schedule.Components && used.Chunk(schedule.Components).SkipWhile(point => point.Contains(true)).All(point => !point.Contains(true));
        return onSchedule == used.Count(value => value) && !leading ? points : null;
    }

    private static (int Cell, int[] Values)[] InScheduleOrder(NmrData data, FidLayout stored, SamplingSchedule schedule, bool[] used)
    {
        var (axes, parts, rows) = (stored.FidAxes, schedule.Components, used.Length / schedule.Components);

        // A 3D point's four values are together, or are a pair in each of two planes.
        var inPairs = axes is [{ Extent: > 4 }, { Extent: 2 }];
        var known = axes is [_] or [{ Extent: 2 or 4 }, _] || inPairs;
        int[] Values(int row) => inPairs ? [2 * row, (2 * row) + 1, 2 * (rows + row), (2 * (rows + row)) + 1] : [.. Enumerable.Range(row * parts, parts)];
        if (!known)
        {
            throw new InputException($"{data.Name} is laid out on a grid, and its measured points are not the schedule's. Check the schedule, the order of its columns and --offset. To thin fully sampled data, use `fidnet evaluate`.");
        }

        if (Enumerable.Range(0, rows).Skip(schedule.Count).Any(row => Values(row).Any(value => used[value])))
        {
            throw InputException.Of($"The schedule ends after {schedule.Count} entries, and {data.Name} has {rows} points, with data in some that it does not list. Pass the schedule that this experiment used.");
        }

        return [.. schedule.Cells.Take(rows).Select((cell, row) => (cell, Values(row)))];
    }
}
