using Driftgraph.Numerics;
using Driftgraph.Readings;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Driftgraph.Completion;

/// <summary>Each figure is the value plus an independent Gaussian error, which reaches no other variable.</summary>
internal sealed class NoisySensor : Sensor
{
    private readonly double[] recorded,
        present;
    private readonly double count;

    // The error's variance has the prior of this over a chi-squared with one degree of freedom.
    private readonly double typical;

    public NoisySensor(StandardisedData data, int variable)
        : base(variable)
    {
        (recorded, typical) = (data.Response(variable), 0.1 * (1 - Math.Pow(data.Persistence(variable), 2)));
        present = Array.ConvertAll(recorded, value => double.IsNaN(value) ? 0.0 : 1);
        count = Vectors.Sum(present);
    }

    /// <summary>The mean square of the errors.</summary>
    public double Variance(ReadOnlySpan<double> values) => SumOfSquares(Errors(values)) / count;

    public override Constraint Read(double[] values, RandomStream random)
    {
        // Values that are still the figures would hold the error at nothing.
        double[] errors = Errors(values);
        double squares = SumOfSquares(errors),
            size = Math.Sqrt(
                Gamma.Sample(random, (count + 1) / 2, 0.5) / (typical + (squares > 0 ? squares : 2 * count * typical))
            );
        return new Constraint(Vectors.Combine([size], [errors], errors.Length), [new Slope(Variable, 0, size, present)]);
    }

    public override double LogEvidence(double[] values) =>
        SpecialFunctions.GammaLn((count + 1) / 2)
        + (0.5 * (Math.Log(typical) - ((count + 1) * Math.Log(Math.PI * (typical + SumOfSquares(Errors(values)))))));

    private static double SumOfSquares(double[] errors) => Vectors.Dot(errors, errors);

    private double[] Errors(ReadOnlySpan<double> values)
    {
        double[] errors = new double[values.Length];
        for (int row = 0; row < errors.Length; row++)
        {
            errors[row] = present[row] > 0 ? values[row] - recorded[row] : 0;
        }

        return errors;
    }
}
