using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Scoring;

/// <summary>A structure, its most probable numbers, and the log marginal likelihood of the variable under it.</summary>
internal sealed class ScoredStructure(Parameterisation parameterisation, Peak peak)
{
    public Structure Structure => parameterisation.Structure;

    public int[] Parents { get; } = parameterisation.Structure.Parents();

    public double LogEvidence => peak.LogEvidence;

    public Mechanism Mechanism => parameterisation.Build(peak.Mode);

    public double? ValueOf(Parameter parameter) =>
        Array.IndexOf(parameterisation.Parameters, parameter) is >= 0 and var index ? peak.Mode[index] : null;
}

/// <summary>
/// Scores hypotheses about one variable. The filter integrates out the coefficients, their means and the volatility;
/// Laplace's approximation integrates out the rest.
/// </summary>
internal sealed class MechanismScorer(StandardisedData data, int effect, LaneWidth width)
{
    // Enough stretches to estimate the information well, and few enough that doing so costs less than the filter.
    private const int MostStretches = 200;

    // How near the mode is near enough, at up to 1,000 rows. Differences in evidence grow with the rows, and so does this.
    private const double ToleranceInNats = 0.04;

    private const double NatsPerRowThatReshape = 0.01;

    public ParameterPriors Priors { get; } = new(data, effect);

    /// <summary>Scores a structure, starting from the numbers of a similar one if there is one.</summary>
    /// <remarks>Drift is of first order unless <paramref name="orders"/> says otherwise.</remarks>
    public ScoredStructure Score(Structure structure, ScoredStructure? neighbour = null, DriftOrders? orders = null)
    {
        var parameterisation = new Parameterisation(data, effect, structure, orders ?? new(), Priors);
        var parameters = parameterisation.Parameters;
        double[][] starts = StartingPoints.Near(neighbour, parameters);
        var design = new Design(data, parameterisation.Build(starts[0]));
        int stretches = Math.Min(MostStretches, design.Rows);
        var laplace = new Laplace(
            points => Likelihood.ByStretch(design, Array.ConvertAll(points, parameterisation.Build), stretches, width),
            Array.ConvertAll(parameters, parameter => parameter.Prior),
            ToleranceInNats * Math.Max(1, design.Rows / 1000.0)
        );

        var peak = laplace.Integrate(starts.Length == 1 ? starts[0] : laplace.Best(starts).Point);
        if (
            structure.NoiseComponents > 1
            && neighbour?.Structure.NoiseComponents == structure.NoiseComponents
            && Math.Abs(peak.LogEvidence - neighbour.LogEvidence) > NatsPerRowThatReshape * design.Rows
        )
        {
            // New causes can leave noise of quite another shape, which no small steps lead to.
            var (point, value) = laplace.Best(StartingPoints.Reshaped(peak.Mode, parameters));
            peak = value > peak.LogDensity ? laplace.Integrate(point) : peak;
        }

        return new ScoredStructure(parameterisation, peak);
    }
}
