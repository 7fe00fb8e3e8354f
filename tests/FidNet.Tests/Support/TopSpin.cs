using System.Globalization;
using System.Text.RegularExpressions;

namespace FidNet.Tests;

/// <summary>Reads the spectrum that TopSpin made of a folder, with none of the product's code.</summary>
internal static class TopSpin
{
    public static NmrData Spectrum(string folder)
    {
        double Parameter(string file, string name) =>
            double.Parse(
                Regex
                    .Match(File.ReadAllText(Path.Combine(folder, "pdata/1", file)), $@"##\${name}= (\S+)")
                    .Groups[1]
                    .Value,
                CultureInfo.InvariantCulture
            );
        NmrAxis Axis(string file)
        {
            var width = Parameter(file, "SW_p");
            var frequency = Parameter(file, "SF");
            return new(
                file,
                AxisDomain.Frequency,
                (int)Parameter(file, "SI"),
                width,
                frequency,
                Parameter(file, "OFFSET") - (width / frequency / 2)
            );
        }

        var x = Axis("procs");
        var y = Axis("proc2s");
        var tileWidth = (int)Parameter("procs", "XDIM");
        var tileHeight = (int)Parameter("proc2s", "XDIM");
        var bytes = File.ReadAllBytes(Path.Combine(folder, "pdata/1/2rr"));
        if (Parameter("procs", "BYTORDP") == 1)
        {
            bytes = [.. bytes.Chunk(4).SelectMany(Enumerable.Reverse)];
        }

        var values = new float[x.Points * y.Points];
        for (var i = 0; i < values.Length; i++)
        {
            var (row, column) = Math.DivRem(i, x.Points);
            var tile = (row / tileHeight * (x.Points / tileWidth)) + (column / tileWidth);
            values[i] = BitConverter.ToInt32(
                bytes,
                4 * ((((tile * tileHeight) + (row % tileHeight)) * tileWidth) + (column % tileWidth))
            );
        }

        return new([x, y], values);
    }
}
