namespace Driftgraph.Baselines;

/// <summary>The lasso by coordinate descent, minimising ‖residual‖² / 2n + λ ‖weights‖₁.</summary>
internal static class Lasso
{
    private const int Folds = 5,
        PathLength = 40,
        MostPasses = 500;
    private const double PathRange = 1e-3,
        Tolerance = 1e-6;

    /// <summary>The λ with the least error in cross-validation over consecutive blocks.</summary>
    public static double CrossValidate(Sample sample)
    {
        double largest = new CentredMoments(sample).Cross.Max(Math.Abs) / sample.Count;
        double[] path = [.. Enumerable.Range(0, PathLength).Select(k => largest * Math.Pow(PathRange, k / (PathLength - 1.0)))];
        double[] errors = new double[PathLength];
        for (int fold = 0; fold < Folds; fold++)
        {
            int start = fold * sample.Count / Folds,
                end = (fold + 1) * sample.Count / Folds;
            var moments = new CentredMoments(
                new Sample([.. sample.X[..start], .. sample.X[end..]], [.. sample.Y[..start], .. sample.Y[end..]])
            );
            double[]? weights = null;
            for (int k = 0; k < PathLength; k++)
            {
                weights = Solve(moments, path[k], weights);
                for (int row = start; row < end; row++)
                {
                    errors[k] += Math.Pow(sample.Y[row] - moments.Mean(weights, sample.X[row]), 2);
                }
            }
        }

        return path[Array.IndexOf(errors, errors.Min())];
    }

    public static double[] Solve(CentredMoments moments, double lambda, double[]? start = null)
    {
        double[] weights = start is null ? new double[moments.Cross.Length] : [.. start],
            fitted = moments.Gram.Times(weights);
        double change = double.MaxValue;
        for (int pass = 0; pass < MostPasses && change > Tolerance; pass++)
        {
            change = 0;
            for (int k = 0; k < weights.Length; k++)
            {
                double own = moments.Gram[k, k],
                    pull = moments.Cross[k] - fitted[k] + (own * weights[k]);
                double step =
                    (own > 0 ? Math.CopySign(Math.Max(Math.Abs(pull) - (lambda * moments.Count), 0), pull) / own : 0)
                    - weights[k];
                weights[k] += step;
                change = Math.Max(change, Math.Abs(step));
                for (int j = 0; step != 0 && j < fitted.Length; j++)
                {
                    fitted[j] += step * moments.Gram[j, k];
                }
            }
        }

        return weights;
    }
}
