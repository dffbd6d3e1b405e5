using Driftgraph.Discovery.Checks;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// A straight link with non-Gaussian noise looks bent from its effect's side. A few Gaussians fit a hard-edged noise only roughly,
/// so that reversed, bent link can even fit better. A lag-0 bend beside a mixture therefore has to gain more than this error,
/// which grows with the strength of the straight link. A U has no straight part, and pays nothing.
/// </summary>
internal sealed class ReversedBends(StandardisedData data, int effect)
{
    // In nats a row, for each unit of squared correlation. Uniform and exponential noises come near to it.
    private const double MixtureError = 0.3;

    private readonly Dictionary<int, double> squaredCorrelations = [];

    public double Penalty(Structure structure) =>
        structure.NoiseComponents > 1
        && Array.FindAll(structure.Terms, term => term.Feature is { IsInstantaneous: true, IsLinear: false }) is [_, ..] bends
            ? MixtureError * data.Rows * bends.Select(term => term.Feature.Variable).Distinct().Sum(SquaredCorrelation)
            : 0;

    private double SquaredCorrelation(int cause)
    {
        if (!squaredCorrelations.TryGetValue(cause, out double square))
        {
            double[] Prepared(int variable) => Correlation.Prepare(data.Values(variable).ToArray());
            square = squaredCorrelations[cause] = Math.Pow(
                Correlation.Of(Prepared(cause), Prepared(effect), 0, data.Recordings).Value,
                2
            );
        }

        return square;
    }
}
