using Driftgraph.Features;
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

    public Mechanism Mechanism => field ??= parameterisation.Build(peak.Mode);

    public double? ValueOf(Parameter parameter) =>
        Array.IndexOf(parameterisation.Parameters, parameter) is >= 0 and var index ? peak.Mode[index] : null;
}

/// <summary>
/// Scores hypotheses about one variable. The filter integrates out the coefficients, their means and the volatility;
/// Laplace's approximation integrates out the rest.
/// </summary>
internal sealed class MechanismScorer(ColumnStore columns, int effect, LaneWidth width)
{
    // Enough stretches to estimate the information well, and few enough that doing so costs less than the filter.
    private const int MostStretches = 200;

    // How near the mode is near enough, at up to 1,000 rows. Differences in evidence grow with the rows, and so does this.
    private const double ToleranceInNats = 0.04;

    private const double NatsPerRowThatReshape = 0.01;

    // Constants are found again while the other numbers gain more than this many tolerances, but only so often.
    private const int TolerancesThatRefold = 5,
        MostFolds = 4;

    public MechanismScorer(StandardisedData data, int effect, LaneWidth width)
        : this(new ColumnStore(data), effect, width) { }

    public ParameterPriors Priors { get; } = new(columns.Data, effect);

    /// <summary>A factor on the tolerance, for where more hypotheses are worth more than exact ones.</summary>
    public double Slack { get; set; } = 1;

    private double Tolerance => Slack * ToleranceInNats * Math.Max(1, columns.Data.Rows / 1000.0);

    /// <summary>Scores a structure, starting from the numbers of a similar one if there is one.</summary>
    /// <remarks>Drift is of first order unless <paramref name="orders"/> says otherwise.</remarks>
    public ScoredStructure Score(Structure structure, ScoredStructure? neighbour = null, DriftOrders? orders = null)
    {
        var parameterisation = new Parameterisation(columns.Data, effect, structure, orders ?? new(), Priors);
        var parameters = parameterisation.Parameters;
        double[][] starts = StartingPoints.Near(neighbour, parameters);
        var first = parameterisation.Build(starts[0]);
        var design = new Design(columns, first);
        var laplace = Over(design, parameterisation.Build, parameters);
        Peak From(double[] start) =>
            Fold.Pays(first, design.Rows) ? ByFolds(design, parameterisation, start) : laplace.Integrate(start);

        var peak = From(starts.Length == 1 ? starts[0] : laplace.Best(starts).Point);
        if (
            structure.NoiseComponents > 1
            && neighbour?.Structure.NoiseComponents == structure.NoiseComponents
            && Math.Abs(peak.LogEvidence - neighbour.LogEvidence) > NatsPerRowThatReshape * design.Rows
        )
        {
            // New causes can leave noise of quite another shape, which no small steps lead to.
            var (point, value) = laplace.Best(StartingPoints.Reshaped(peak.Mode, parameters));
            peak = value > peak.LogDensity ? From(point) : peak;
        }

        return new ScoredStructure(parameterisation, peak);
    }

    private Laplace Over(Design design, Converter<double[], Mechanism> build, Parameter[] parameters) =>
        new(
            points => Likelihood.ByStretch(design, Array.ConvertAll(points, build), Math.Min(MostStretches, design.Rows), width),
            Array.ConvertAll(parameters, parameter => parameter.Prior),
            Tolerance
        );

    /// <summary>
    /// One pass of the whole filter anchors the evidence, and its <see cref="Fold"/> says what better numbers add. It is believed
    /// only for a small gain, and a large one is checked by another pass.
    /// </summary>
    private Peak ByFolds(Design design, Parameterisation parameterisation, double[] start)
    {
        var best = new Peak(start, double.MinValue, double.MinValue);
        for (int folds = 0; folds < MostFolds; folds++)
        {
            var fold = new Fold(design, parameterisation.Build(start));
            var peak = Over(fold.Design, point => Fold.Apply(parameterisation.Build(point)), parameterisation.Parameters)
                .Integrate(start);
            double excess = Math.Max(0, peak.Climb - (TolerancesThatRefold * Tolerance)),
                shift = fold.LogLikelihood - peak.FirstLikelihood - excess;
            if (!(peak.LogDensity + shift > best.LogDensity))
            {
                break;
            }

            bool isChecked = excess == 0;
            best = new Peak(isChecked ? peak.Mode : start, peak.LogDensity + shift, peak.LogEvidence + shift);
            if (isChecked)
            {
                break;
            }

            start = peak.Mode;
        }

        return best;
    }
}
