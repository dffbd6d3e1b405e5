namespace Driftgraph.Numerics;

/// <summary>A regression on a constant and some columns, over the rows in which the response is not NaN.</summary>
/// <param name="Slopes">The columns' coefficients.</param>
/// <param name="Residuals">The response less its fitted values; zero where it is NaN.</param>
internal sealed record LeastSquares(double[] Slopes, double[] Residuals)
{
    public double SumOfSquares => Vectors.Dot(Residuals, Residuals);

    public static LeastSquares Fit(double[] response, double[][] columns)
    {
        var products = new SymmetricMatrix(columns.Length + 1);
        double[] moments = new double[products.Size],
            values = [1, .. new double[columns.Length]];
        for (int row = 0; row < response.Length; row++)
        {
            if (!double.IsNaN(response[row]))
            {
                for (int k = 0; k < columns.Length; k++)
                {
                    values[k + 1] = columns[k][row];
                }

                products.AddOuter(values, 1);
                Vectors.AddScaled(moments, values, response[row]);
            }
        }

        double[] coefficients = products.Factor().Solve(moments),
            fitted = Vectors.Combine(coefficients[1..], columns, response.Length);
        return new LeastSquares(
            coefficients[1..],
            [.. response.Zip(fitted, (value, fit) => double.IsNaN(value) ? 0 : value - coefficients[0] - fit)]
        );
    }
}
