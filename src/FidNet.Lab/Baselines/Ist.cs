using System.Numerics;
using System.Runtime.CompilerServices;
using FidNet.Models;
using FidNet.Numerics;

namespace FidNet.Lab.Baselines;

/// <summary>
/// Iterative soft thresholding (Hyberts et al. 2012): 400 rounds at 98% of the tallest point, on a doubled grid. It
/// needs no phase.
/// </summary>
internal sealed class Ist(WindowTask task) : WindowWorker(Lanes.Count, width: 1, task.Length)
{
    public const int Rounds = 400;
    public const float Level = 0.98f;
    private readonly LaneFft fft = new(LaneFft.FastLength(task.Length));
    private readonly Lanes[] residual = new Lanes[task.Length];
    private readonly Lanes[] total = new Lanes[task.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run()
    {
        LaneCopy.Load(Windows, Length, residual);
        Array.Clear(total);
        for (var round = 0; round < Rounds; round++)
        {
            task.Cancellation.ThrowIfCancellationRequested();
            fft.Clear();
            foreach (var n in task.Schedule.Distinct)
            {
                fft.Real[n] = residual[2 * n] - total[2 * n];
                fft.Imaginary[n] = residual[(2 * n) + 1] - total[(2 * n) + 1];
            }

            fft.Backward();
            var re = fft.Real;
            var im = fft.Imaginary;
            var tallest = new Lanes(1e-30f);
            for (var k = 0; k < re.Length; k++)
            {
                tallest = Vector.MaxNative(tallest, (re[k] * re[k]) + (im[k] * im[k]));
            }

            for (var k = 0; k < re.Length; k++)
            {
                var ratio = Vector.SquareRoot(tallest / ((re[k] * re[k]) + (im[k] * im[k]) + new Lanes(1e-30f)));
                var share = Vector.MaxNative(Lanes.One - (ratio * Level), Lanes.Zero) * (1f / re.Length);
                re[k] = re[k] * share;
                im[k] = im[k] * share;
            }

            fft.Forward();
            for (var n = 0; n < Length / 2; n++)
            {
                total[2 * n] += fft.Real[n];
                total[(2 * n) + 1] += fft.Imaginary[n];
            }
        }

        LaneCopy.Store(total, Length, Windows);
    }
}
