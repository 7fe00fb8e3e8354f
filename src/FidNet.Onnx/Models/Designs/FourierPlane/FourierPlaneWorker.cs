namespace FidNet.Models.Designs.FourierPlane;

/// <summary>Runs a graph that goes between a plane's FIDs and its spectrum by itself.</summary>
internal sealed class FourierPlaneWorker : GraphWorker
{
    private readonly ArraySegment<float> input;
    private readonly ArraySegment<float> output;

    public FourierPlaneWorker(OnnxModel model, FourierPlaneDesign design, WindowTask task, int batch)
        : base(model, task, batch)
    {
        var planes = new FourierPlanes(task, design.Oversampling);
        long[] fids = [batch, .. planes.PlaneShape[1..]];
        input = Input("fids", fids);
        output = Output("mended", fids);
        foreach (var (name, shape, values) in planes.Inputs)
        {
            values.AsSpan().CopyTo(Input(name, shape));
        }
    }

    public override void Run()
    {
        Windows.AsSpan().CopyTo(input);
        RunGraph();
        output.CopyTo(Windows);
    }
}
