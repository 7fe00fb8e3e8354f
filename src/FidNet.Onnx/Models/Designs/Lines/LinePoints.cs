using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace FidNet.Models.Designs.Lines;

/// <summary>A schedule's points, with values as [component, point]. One instance per thread.</summary>
internal sealed class LinePoints
{
    private readonly double[] delays;
    private readonly int[][] increments;
    private readonly float[] cosines;
    private readonly float[] sines;

    public LinePoints(SamplingSchedule schedule, double[] delays)
    {
        Schedule = schedule;
        this.delays = delays;
        Reach = schedule.Reach;
        increments =
        [
            .. delays.Select(
                (_, axis) => Array.ConvertAll(schedule.Distinct, cell => schedule.IncrementOf(cell, axis))
            ),
        ];
        Times = [.. increments.Zip(delays, (each, delay) => Array.ConvertAll(each, n => (float)(n + delay)))];
        cosines = new float[Count];
        sines = new float[Count];
    }

    public SamplingSchedule Schedule { get; }

    /// <summary>The points of each axis up to its last that was measured.</summary>
    public int[] Reach { get; }

    /// <summary>[axis][point], in dwells.</summary>
    public float[][] Times { get; }

    public int Count => Schedule.Distinct.Length;

    public int Values => Count * Schedule.Components;

    /// <summary>Where one of the schedule's positions lies here.</summary>
    public int Place(int position) => (position % Schedule.Components * Count) + (position / Schedule.Components);

    public Span<float> Component(float[] values, int component) => values.AsSpan(component * Count, Count);

    /// <summary>Writes a function of the time along one axis, at each point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tabulate(int axis, Func<double, double> function, float[] values)
    {
        var table = new float[Reach[axis]];
        for (var n = 0; n < table.Length; n++)
        {
            table[n] = (float)function(n + delays[axis]);
        }

        var own = increments[axis];
        for (var point = 0; point < own.Length; point++)
        {
            values[point] = table[own[point]];
        }
    }

    /// <summary>Writes a line of height 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Sinusoid[] line, float[] values)
    {
        Component(values, 0).Fill(1);
        for (int axis = 0, done = 1; axis < line.Length; axis++, done *= 2)
        {
            var fid = line[axis].Fid(Reach[axis], delays[axis]);
            var own = increments[axis];
            for (var point = 0; point < own.Length; point++)
            {
                cosines[point] = fid[2 * own[point]];
                sines[point] = fid[(2 * own[point]) + 1];
            }

            for (var i = 0; i < done; i++)
            {
                TensorPrimitives.Multiply(Component(values, i), sines, Component(values, done + i));
                TensorPrimitives.Multiply(Component(values, i), cosines, Component(values, i));
            }
        }
    }
}
