using FidNet.Peaks.Fitting;

namespace FidNet.Peaks;

/// <summary>
/// Frees heights of their neighbours. The fit gives each line's place and shape. The heights are then those with which
/// the lines add up to the true value at every centre, in each plane, so a lone line's is the spectrum's own.
/// </summary>
internal sealed class LineHeights
{
    // Kaczmarz's method cannot diverge, and leaves what the centres do not settle as the fit had it. Each round cuts the
    // error of two lines 0.4 widths apart by a fifth.
    private const int Rounds = 25;

    // The first guess is a line's part of the fit at its centre, which other signs may raise to this.
    private const double MostPart = 2;

    // A neighbour's part of a height is unsure by this share, as its shape is.
    private const double NeighbourError = 0.04;

    // Under this share of its height a line's wing is not known even by its sign. It is left in, and widens the bound.
    private const double FaintestWing = 0.01;

    // So is a line of the other sign that has over this share of its height there, as the two could be of any size.
    private const double Cancelling = 0.3;

    // Truncation and phase errors mostly leave lobes of the other sign, this many times as large. A magnitude turns
    // them upright, and adds the dispersion.
    private const double LobeOdds = 2;
    private const double MagnitudeOdds = 3;

    private readonly PeakSpectrum spectrum;
    private readonly NearbyPlaces nearby;

    // [line][plane]
    private readonly PlaneHeight[][] atCentres;
    private readonly double[][] heights;

    public LineHeights(PeakSpectrum spectrum, LineShape[] shapes, PeakLine[] lines, CancellationToken cancellation)
    {
        this.spectrum = spectrum;
        Lines = lines;
        nearby = new NearbyPlaces(
            Array.ConvertAll(lines, line => line.Centre),
            Array.ConvertAll(shapes, shape => LineShape.ReachWidths * shape.TypicalWidth)
        );
        atCentres = Array.ConvertAll(lines, line =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Read(line.Centre);
        });
        (int Line, double Share)[][] neighbours = [.. lines.Select((line, own) => Shares(line.Centre, [own]))];
        double[] Guess(PeakLine line, int own)
        {
            var whole = line.Height + neighbours[own].Sum(each => each.Share * lines[each.Line].Height);
            var part = Math.Clamp(line.Height / whole, -MostPart, MostPart);
            return Array.ConvertAll(atCentres[own], plane => part * plane.Height);
        }

        heights = [.. lines.Select(Guess)];
        for (var round = 0; round < Rounds; round++)
        {
            for (var own = 0; own < lines.Length; own++)
            {
                Project(own, neighbours[own]);
            }
        }
    }

    public PeakLine[] Lines { get; }

    /// <summary>The numbers of the lines that reach a place.</summary>
    public IEnumerable<int> Near(IReadOnlyList<double> place) => nearby.Of(place);

    /// <summary>How much of those lines, but for some, may lie at a place unseen, with the sign of a height.</summary>
    public double Wings(IReadOnlyList<double> place, double height, int[] except) =>
        Near(place)
            .Except(except)
            .Select(index => Lines[index])
            .Sum(line =>
                Math.Abs(line.Height)
                * line.WingAt(place)
                * (
                    spectrum.IsMagnitude ? MagnitudeOdds
                    : line.Height * height < 0 ? LobeOdds
                    : 1
                )
            );

    /// <summary>Each plane's value at a line's centre, less all other lines.</summary>
    public PlaneHeight[] Of(int line) => Freed(atCentres[line], Lines[line].Centre, [line]);

    /// <summary>Each plane's value at any place, less all lines but its own.</summary>
    public PlaneHeight[] At(IReadOnlyList<double> place, int[] own) => Freed(Read(place), place, own);

    private PlaneHeight[] Read(IReadOnlyList<double> place) =>
        [.. Enumerable.Range(0, spectrum.Planes.Count).Select(plane => spectrum.Read(place, plane))];

    private (int Line, double Share)[] Shares(IReadOnlyList<double> place, int[] except)
    {
        var value = spectrum.Grid[spectrum.IndexAt(place)];
        bool IsKnown(int line, double share) =>
            Math.Abs(share) >= FaintestWing && (share < Cancelling || Lines[line].Height * value > 0);
        return
        [
            .. from line in Near(place).Except(except)
            let share = Lines[line].ShapeAt(place)
            where IsKnown(line, share)
            select (line, share),
        ];
    }

    /// <summary>The least change of the heights that makes them add up at one line's centre.</summary>
    private void Project(int own, (int Line, double Share)[] neighbours)
    {
        var squares = 1.0;
        foreach (var (_, share) in neighbours)
        {
            squares += share * share;
        }

        for (var plane = 0; plane < heights[own].Length; plane++)
        {
            var step = (atCentres[own][plane].Height - heights[own][plane] - Sum(neighbours, plane)) / squares;
            heights[own][plane] += step;
            foreach (var (line, share) in neighbours)
            {
                heights[line][plane] += share * step;
            }
        }
    }

    private double Sum((int Line, double Share)[] shares, int plane)
    {
        var sum = 0.0;
        foreach (var (line, share) in shares)
        {
            sum += share * heights[line][plane];
        }

        return sum;
    }

    private PlaneHeight[] Freed(PlaneHeight[] whole, IReadOnlyList<double> place, int[] own)
    {
        var shares = Shares(place, own);

        // The parts of its neighbours that may be wholly wrong.
        (int, double)[] wings =
        [
            .. Near(place)
                .Except(own)
                .Except(shares.Select(each => each.Line))
                .Select(line => (line, Lines[line].ShapeAt(place))),
            .. shares.Select(each => (each.Line, Math.Clamp(each.Share, -PeakLine.WingError, PeakLine.WingError))),
        ];
        var inClean = shares.Sum(each => each.Share * Lines[each.Line].Height);

        // Two lines that overlap by S tell their heights apart with 1/√(1 − S²) times the noise.
        var gain = 1 / Math.Sqrt(Math.Max(0.1, 1 - shares.Sum(each => each.Share * each.Share)));
        PlaneHeight Free(PlaneHeight value, int plane)
        {
            var others = Sum(shares, plane);
            var unsure = double.Hypot(NeighbourError * others, Sum(wings, plane));
            return new(
                value.Clean - inClean,
                value.CleanBound,
                value.Height - others,
                double.Hypot(gain * value.Bound, unsure)
            );
        }

        return [.. whole.Select(Free)];
    }
}
