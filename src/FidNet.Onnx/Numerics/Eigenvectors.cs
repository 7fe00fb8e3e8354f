namespace FidNet.Numerics;

internal static class Eigenvectors
{
    // Any vector of the leading few serves as well, if they are too close for these rounds to part.
    private const int Rounds = 40;

    /// <summary>The unit vector of a positive semidefinite matrix's largest eigenvalue, by power iteration.</summary>
    public static float[] Leading(double[,] matrix)
    {
        int[] all = [.. Enumerable.Range(0, matrix.GetLength(0))];
        var start = all.MaxBy(i => matrix[i, i]);
        var vector = Array.ConvertAll(all, i => i == start ? 1.0 : 0);
        for (var round = 0; round < Rounds && matrix[start, start] > 0; round++)
        {
            var image = Array.ConvertAll(all, i => all.Sum(j => matrix[i, j] * vector[j]));
            var length = Math.Sqrt(image.Sum(value => value * value));
            vector = Array.ConvertAll(image, value => value / length);
        }

        return Array.ConvertAll(vector, value => (float)value);
    }
}
