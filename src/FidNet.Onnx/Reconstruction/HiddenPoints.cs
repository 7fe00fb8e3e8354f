using FidNet.Runs;
using FidNet.Spectra;

namespace FidNet.Reconstruction;

/// <summary>A measured value, its place among the windows' FIDs, and what the model makes of it from the rest.</summary>
internal sealed record HiddenValue(int Place, float Measured, float Predicted)
{
    public double SquaredError => Math.Pow(Predicted - Measured, 2);
}

/// <summary>Runs some narrow windows without some of their points.</summary>
internal sealed class HiddenPoints(ModelFeed feed, SamplingSchedule schedule, FidBlock[] windows)
{
    private readonly WindowSteps steps = WindowSteps.Narrow(feed.Method.Info);

    /// <summary>The windows' FIDs, as the model takes them.</summary>
    public float[] Read()
    {
        var size = steps.Width * feed.Planes * feed.Form.Length;
        var input = new float[windows.Length * size];
        Crew.For(windows.Length, index => feed.Read(windows[index], input.AsSpan(index * size)));
        return input;
    }

    /// <summary>Each value of some cells.</summary>
    public HiddenValue[] Predict(int[] hidden, WindowCounter? counter, CancellationToken cancellation)
    {
        var (form, input) = (feed.Form, Read());
        var fids = input.Length / form.Length;
        int[][] positions =
        [
            .. Enumerable
                .Range(0, feed.Planes)
                .Select(schedule.OfPlane)
                .Select(own => form.Places(own).Except(form.Places(own.Without(hidden))).ToArray()),
        ];
        int[] places =
        [
            .. Enumerable
                .Range(0, fids)
                .SelectMany(fid => positions[fid % feed.Planes].Select(position => (fid * form.Length) + position)),
        ];
        var measured = Array.ConvertAll(places, place => input[place]);
        Array.ForEach(places, place => input[place] = 0);

        // Residuals are put back at measured points only, so their weights change nothing here.
        using var window = (feed with { Options = feed.Options.Unweighed, KeepsCouplings = true }).CreateWindow(
            schedule.Without(hidden),
            steps,
            cancellation
        );
        var predicted = new float[input.Length];
        window.Run(input, fids / feed.Planes, predicted, counter);
        return [.. places.Zip(measured, (place, value) => new HiddenValue(place, value, predicted[place]))];
    }
}
