using System.Numerics.Tensors;

namespace FidNet;

/// <summary>Finds the axis to decouple, and says which processing step is missing if there is none.</summary>
internal static class DecouplingInput
{
    public static FidSource Open(NmrData data, ModelInfo model, List<string> warnings)
    {
        if (data.Shape.Length < 2 || data.DirectAxis < 0)
        {
            throw new InputException($"{data.Name} does not have both a direct and an indirect axis. Pass 2D or 3D data.");
        }

        data.RequireQuadrature();
        var (time, line) = model.Task == ModelTask.Hnca ? IndirectAxes(data) : DirectAxes(data, warnings);
        var axis = data.Shape[time];
        if (model.Design == ModelDesign.Filters && !(axis.SweepWidth > 1))
        {
            throw InputException.Of($"{data.Name}: the {axis.Label} axis has a sweep width of {axis.SweepWidth} Hz. Couplings are in Hz, so set the true sweep width when converting.");
        }

        if (data.Shape[line].IsComplex)
        {
            warnings.Add($"The {data.Shape[line].Label} axis has an imaginary part. It was left out, as by PS -di.");
        }

        var stored = new FidLayout(data.Shape, [time], line);
        var points = stored.MeasuredPoints(data.Store, warnings);
        if (model.WindowLength > 0 && points > model.WindowLength / 2)
        {
            warnings.Add(Invariant($"The FIDs were cut from {points} to {model.WindowLength / 2} complex points, the length of the published network's window."));
            points = model.WindowLength / 2;
        }

        var schedule = SamplingSchedule.Full(SamplingSchedule.CheckGrid([points]));
        return new(data, stored, schedule, points == axis.Points ? null : [.. Enumerable.Range(0, 2 * points).Select(value => (value, value, 1f))]);
    }

    /// <summary>The noise from the median of the spectra, which holds even where every FID has a signal that lasts.</summary>
    public static float SpectralNoise(FidSource source, Phase phase)
    {
        var layout = source.Layout;
        var (transform, points, medians) = (new ViewTransform(layout, [phase]), layout.Length / 2, new List<float>());
        var (spectrum, rows, groups) = (new Lanes[transform.Bins], new float[Lanes.Count * transform.Bins], (layout.Lines + 15) / 16);
        for (int group = 0, step = Math.Max(1, groups * layout.Planes / 24); group < groups * layout.Planes; group += step)
        {
            var fids = source.Read(new(group / groups, group % groups * 16, 16));
            for (var first = 0; first < 16; first += Lanes.Count)
            {
                transform.Apply(fids.AsSpan(first * layout.Length), spectrum);
                LaneCopy.Store(spectrum, transform.Bins, rows);
                TensorPrimitives.Abs(rows, rows);
                for (var start = 0; start < rows.Length; start += transform.Bins)
                {
                    Array.Sort(rows, start, transform.Bins);
                    medians.Add(rows[start + (transform.Bins / 2)]);
                }
            }
        }

        medians.RemoveAll(median => median == 0);
        medians.Sort();
        var gain = Math.Sqrt(Enumerable.Range(0, points).Sum(n => Math.Pow(SineBell.Usual.At(n, points), 2)));
        return medians.Count == 0 ? float.MaxValue : (float)(1.4826 * medians[medians.Count / 2] / gain);
    }

    /// <summary>
    /// Two singlets 35 Hz apart look like a doublet, so the model is told how common singlets are: they are most of a
    /// pyruvate-labelled sample's peaks. Doublets vanish near 1/(2J), and the power left there is the singlets'.
    /// </summary>
    public static float SingletShare(Survey survey, NmrAxis time)
    {
        var (fids, noise) = (survey.Read(survey.Strongest(48, 1)).Chunk(time.Extent).ToArray(), survey.Noise / survey.Scale);
        var weights = Array.ConvertAll(fids, fid => 1 / TensorPrimitives.SumOfSquares<float>(fid));
        double Power(double from, double to)
        {
            var (first, last) = ((int)Math.Min(Math.Ceiling(from * time.SweepWidth), time.Points), (int)Math.Min(to * time.SweepWidth, time.Points - 1));
            return last < first ? double.NaN : fids.Zip(weights, (fid, weight) => weight * ((TensorPrimitives.SumOfSquares<float>(fid.AsSpan((2 * first)..((2 * last) + 2))) / (2.0 * (last - first + 1))) - (noise * noise))).Sum();
        }

        // A FID that ends before the doublets come back is taken to decay as a usual CA does.
        var (early, middle, late) = (Power(0.001, 0.004), Power(0.0125, 0.016), Power(0.025, 0.029));
        var share = middle / (late > 0 ? Math.Sqrt(early * late) : 0.6 * early);
        return double.IsFinite(share) ? (float)Math.Clamp(share, 0, 1) : 0.2f;
    }

    /// <summary>Warns of directly detected FIDs that start with the digital filter's silence.</summary>
    public static void CheckStart(float[] strongest, int length, List<string> warnings)
    {
        double Power(int from, int values) => strongest.Chunk(length).Sum(fid => TensorPrimitives.SumOfSquares<float>(fid.AsSpan(from, values))) / values;
        if (length >= 400 && Power(0, 80) < 0.02 * Power(160, 200))
        {
            warnings.Add("The FIDs start with near silence, as when Bruker's digital filter has not been removed. If so the result is wrong: convert with bruk2pipe -AMX.");
        }
    }

    private static (int Time, int Line) IndirectAxes(NmrData data)
    {
        var direct = data.Shape[data.DirectAxis];
        static bool Names(NmrAxis axis, char nucleus) => axis.Label.Contains(nucleus, StringComparison.OrdinalIgnoreCase);
        return data.IndirectFids switch
        {
            _ when direct.Domain == AxisDomain.Time => throw new InputException(
                $"{data.Name}: the direct axis ({direct.Label}) is still in the time domain. Transform and phase it first (SP, ZF, FT, PS -di). For 13C-detected data, use con_decouple, ctcp_decouple or ca_detect."),
            [] => throw new InputException($"{data.Name} has no complex indirect axis in the time domain. Leave out the FT of the 13C axis."),
            [var time] when Names(data.Shape[time], 'N') && !Names(data.Shape[time], 'C') && data.Shape.Any(axis => !axis.IsDirect && Names(axis, 'C')) => throw new InputException(
                $"{data.Name} has {data.Shape[time].Label} in the time domain, and 13C transformed. Transform the 15N axis, and leave out the FT of the 13C axis."),
            [var time] => (time, data.DirectAxis),
            _ => throw new InputException($"{data.Name} has both indirect axes in the time domain. Transform and phase the 15N axis first (SP, ZF, FT, PS -di, or `fidnet process --keep LABEL` with the 13C axis's label)."),
        };
    }

    private static (int Time, int Line) DirectAxes(NmrData data, List<string> warnings)
    {
        var (direct, line) = (data.Shape[data.DirectAxis], data.DirectAxis == 0 ? 1 : 0);
        if (!direct.IsFid)
        {
            throw new InputException($"{data.Name}: the direct axis ({direct.Label}) is not a complex FID. Leave out its FT, or undo it (HT, FT -inv, ZF -inv). To decouple an indirect axis, use hnca.");
        }

        if (data.IndirectFids is [var indirect, ..])
        {
            throw new InputException($"{data.Name}: the indirect axis ({data.Shape[indirect].Label}) is still in the time domain. Transform and phase it first (TP, SP, ZF, FT, PS -di, TP, or `fidnet process --keep direct`).");
        }

        if (data.Shape[line].Domain == AxisDomain.Time)
        {
            warnings.Add($"The {data.Shape[line].Label} axis is real and flagged as time domain. It was taken to be transformed.");
        }

        return (data.DirectAxis, line);
    }
}
