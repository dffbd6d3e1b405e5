using Driftgraph.Filtering;
using Driftgraph.Models;

namespace Driftgraph.Fitted;

/// <summary>A variable's mechanism in the graph at its expected coefficients: those of its paths in past rows, and of its beliefs ahead.</summary>
internal sealed class ExpectedMechanism
{
    private readonly Mechanism mechanism;
    private readonly MechanismPaths paths;
    private readonly FilterState belief;
    private readonly StateSpace space;
    private readonly List<double[]> statesAhead;
    private readonly int end;

    public ExpectedMechanism(Mechanism mechanism, FittedRecording recording)
    {
        (this.mechanism, paths, end) = (mechanism, recording.Paths[mechanism.Effect], recording.Time.Count);
        (belief, space) = (recording.State[mechanism.Effect].Beliefs[0], StateSpace.OfCoefficients(mechanism));
        statesAhead = [belief.Coefficients.Mean];
    }

    /// <summary>Each term's coefficient. Row zero is the next, and those before it are negative.</summary>
    public double[] Coefficients(int row)
    {
        if (row < 0)
        {
            return Array.ConvertAll(paths.Coefficients, band => (double)band.Means[end + row]);
        }

        while (statesAhead.Count <= row)
        {
            statesAhead.Add([.. statesAhead[^1]]);
            space.Advance(statesAhead[^1]);
        }

        double[] coefficients = new double[mechanism.Terms.Length];
        space.Coefficients(statesAhead[row], coefficients);
        return coefficients;
    }

    /// <summary>The variance about the expected value in a row with these features: the noise's, and the coefficients'.</summary>
    public double Variance(int row, double[] features)
    {
        var noise = mechanism.Noise;
        if (row < 0)
        {
            double deviation = paths.Sum([.. Enumerable.Range(0, features.Length)], features, end + row).Deviation;
            return (deviation * deviation) + Math.Exp(paths.LogVariance.Means[end + row]) + noise.Rounding;
        }

        double[] loadings = new double[space.Size];
        space.Blocks.ForEach(block => loadings[block.Start] = features[block.Term]);
        return belief.Coefficients.Project(loadings).Variance
            + Math.Pow(noise.Deviation(belief.Volatility.First.Mean), 2)
            + noise.Rounding;
    }
}
