namespace FidNet.Numerics;

/// <summary>The exact solve, for short schedules.</summary>
internal sealed class CholeskySolver(LineDictionaries dictionaries) : PriorSolver(dictionaries.Values)
{
    private readonly GramMatrix gram = new(dictionaries);
    private readonly LaneCholesky matrix = new(dictionaries.Values);

    public override void Solve(
        ReadOnlySpan<Lanes> variance,
        ReadOnlySpan<Lanes> noise,
        ReadOnlySpan<Lanes> residual,
        Span<Lanes> solution
    )
    {
        gram.Fill(variance, matrix.Triangle);
        matrix.Factor(noise);
        matrix.Solve(residual, solution);
    }

    public override Lanes Unfitted(ReadOnlySpan<Lanes> variance, ReadOnlySpan<Lanes> noise, ReadOnlySpan<float> weights)
    {
        Lanes sum = default;
        for (var i = 0; i < weights.Length; i++)
        {
            sum += matrix.InverseDiagonal(i) * noise[i] * weights[i];
        }

        return sum;
    }
}
