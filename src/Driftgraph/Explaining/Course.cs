using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Paths;

namespace Driftgraph.Explaining;

/// <summary>Where a part of an explanation comes from.</summary>
/// <param name="Variable">The variable that it happened to.</param>
/// <param name="Kind">What happened.</param>
/// <param name="Cause">The cause of the link that changed.</param>
internal readonly record struct Source(int Variable, PartKind Kind, int Cause = Feature.NoVariable);

/// <summary>What one mechanism did over a period, in one draw or at its posterior mean.</summary>
/// <param name="Foreseen">By term and row, the coefficient that was expected before the period.</param>
/// <param name="Actual">The same as it turned out.</param>
/// <param name="Pushes">For its level and each link that may have changed, what that change added to the variable in each row.</param>
internal sealed record Course(double[][] Foreseen, double[][] Actual, Dictionary<Source, double[]> Pushes);

/// <summary>
/// The posterior of a mechanism's <see cref="Course"/>. Its coefficients leave their expected paths by drift, under the model's own
/// laws, and by any <see cref="Incidents"/>. Both are smoothed from the errors of the expected coefficients.
/// </summary>
internal sealed class CourseSampler
{
    // A push that holds for so many rows is a new level, and no longer a run of shocks.
    private const int LastingRows = 40;

    // Prior standard deviations: of a push, in those of the noise; and the least of a change in a link.
    private const double PushSize = 5,
        LinkSize = 0.5;

    private readonly Period period;
    private readonly Mechanism mechanism;
    private readonly Gaussian belief;
    private readonly Cholesky beliefRoot;
    private readonly StateSpace space,
        changeSpace;
    private readonly Incident[] incidents;
    private readonly KalmanSmoother smoother;
    private readonly int[] drifting;

    /// <param name="period">The period.</param>
    /// <param name="variable">The mechanism's variable.</param>
    /// <param name="series">Every variable's values, completed by their means.</param>
    public CourseSampler(Period period, int variable, double[][] series)
    {
        var state = period.Before.State[variable].Beliefs[0];
        (this.period, mechanism, belief) = (period, period.MechanismOf(variable), state.Coefficients);
        (space, beliefRoot) = (StateSpace.OfCoefficients(mechanism), belief.Covariance.Factor());
        Deviation = Math.Sqrt(Math.Pow(mechanism.Noise.Deviation(state.Volatility.First.Mean), 2) + mechanism.Noise.Rounding);

        var (columns, foreseen) = (Columns(series), Project(belief.Mean));
        double[] errors = Errors(series, columns, foreseen);
        var filter = new KalmanSmoother(Design.Of(mechanism, errors, columns));
        filter.Prepare(space, [.. errors.Select(_ => Deviation * Deviation)], belief);
        (incidents, double turbulence) = Incidents.In(filter.Whiten(errors), [.. Offers(columns, foreseen)], filter.Whiten);

        // What was never seen shows no change.
        drifting = period.Model.IsLatent(variable)
            ? []
            : [.. Enumerable.Range(0, columns.Length).Where(k => mechanism.Terms[k].Drift is not null)];
        var changes = mechanism with
        {
            Terms =
            [
                .. drifting.Select(k => new Term(mechanism.Terms[k].Feature, 0, 0, 0, mechanism.Terms[k].Drift)),
                .. incidents.Select(incident => new Term(Feature.Level, 0, incident.Variance, 0, null)),
            ],
        };
        var design = Design.Of(changes, errors, [.. drifting.Select(k => columns[k]), .. incidents.Select(own => own.Acting())]);
        (changeSpace, smoother) = (StateSpace.OfCoefficients(changes), new KalmanSmoother(design));
        PrepareRobustly(design, errors, turbulence * Deviation * Deviation);
    }

    /// <summary>The standard deviation that the noise was expected to have.</summary>
    public double Deviation { get; }

    private int Variable => mechanism.Effect;

    /// <summary>A draw for some completed series or, without <paramref name="random"/>, the mean.</summary>
    public Course Draw(double[][] series, RandomStream? random)
    {
        double[] start = random is null ? belief.Mean : Vectors.Difference(belief.Mean, beliefRoot.Draw(random)),
            states = new double[period.Rows * changeSpace.Size];
        var (columns, foreseen) = (Columns(series), Project(start));
        if (random is null)
        {
            smoother.Mean(Errors(series, columns, foreseen), states);
        }
        else
        {
            smoother.Draw(Errors(series, columns, foreseen), random, states);
        }

        var course = new Course(foreseen, Array.ConvertAll(foreseen, path => (double[])[.. path]), []);
        void Push(int cause, Func<int, double> amount)
        {
            var source = new Source(Variable, cause == Feature.NoVariable ? PartKind.Level : PartKind.Link, cause);
            course.Pushes.TryAdd(source, new double[period.Rows]);
            Vectors.AddScaled(course.Pushes[source], ByRow(amount), 1);
        }

        foreach (var block in changeSpace.Blocks)
        {
            double[] change = ByRow(row => states[(row * changeSpace.Size) + block.Start]);
            if (block.Term < drifting.Length)
            {
                int k = drifting[block.Term];
                Vectors.AddScaled(course.Actual[k], change, 1);
                Push(mechanism.Terms[k].Feature.Variable, row => change[row] * columns[k][row]);
            }
            else if (incidents[block.Term - drifting.Length] is var incident && !IsShock(incident))
            {
                change = ByRow(row => incident.Covers(row) ? change[row] : 0);
                Array.ForEach([.. incident.Shares.Index()], share =>
                    Vectors.AddScaled(course.Actual[share.Index], change, share.Item)
                );
                Push(incident.Cause ?? Feature.NoVariable, row => change[row] * incident.Column[row]);
            }
        }

        foreach (var (k, term) in mechanism.Terms.Index())
        {
            if (columns[k][^1] != period.Foreseen(term.Feature, series, period.Rows - 1))
            {
                Push(Feature.NoVariable, row => foreseen[k][row] * columns[k][row]);
            }
        }

        return course;
    }

    private static bool IsShock(Incident incident) => incident.Cause is null && incident.End - incident.Start < LastingRows;

    private double[] ByRow(Func<int, double> value) => [.. Enumerable.Range(0, period.Rows).Select(value)];

    private double[][] Columns(double[][] series) =>
        Array.ConvertAll(mechanism.Terms, term => ByRow(row => period.Value(term.Feature, series, row)));

    /// <summary>By term and row, the coefficients that a state leads one to expect.</summary>
    private double[][] Project(double[] start)
    {
        double[][] paths = Array.ConvertAll(mechanism.Terms, _ => new double[period.Rows]);
        double[] state = [.. start];
        for (int row = 0; row < period.Rows; row++, space.Advance(state))
        {
            foreach (var block in space.Blocks)
            {
                paths[block.Term][row] += state[block.Start];
            }
        }

        return paths;
    }

    /// <summary>The underlying value less what the expected coefficients make of its causes; NaN where that says nothing.</summary>
    private double[] Errors(double[][] series, double[][] columns, double[][] foreseen) =>
        ByRow(row =>
        {
            double mean = columns.Select((column, k) => foreseen[k][row] * column[row]).Sum();
            return
                period.Model.IsLatent(Variable)
                || double.IsNaN(period.Seen[Variable][row])
                || period.Imposed(Variable, row) is not null
                ? double.NaN
                : period.UnitsOf(Variable).Underlying(series[Variable][period.Memory + row], mean, Deviation * Deviation) - mean;
        });

    /// <summary>A push, and for each link a change of all its terms in proportion, about the cause's usual value or about its zero.</summary>
    private IEnumerable<Incident> Offers(double[][] columns, double[][] foreseen)
    {
        yield return new Incident(null, [], ByRow(_ => 1), Math.Pow(PushSize * Deviation, 2));
        foreach (int cause in mechanism.CausalTerms.Select(term => term.Feature.Variable).Distinct())
        {
            double[] strengths = [.. mechanism.Terms.Select((term, k) => term.Feature.Variable == cause ? foreseen[k][0] : 0)];
            double size = Math.Sqrt(Vectors.Dot(strengths, strengths));

            // A cause that is inferred from its effects is shrunk towards its usual value, which would pass for a stronger link.
            if (cause == Variable || !period.IsMostlySeen(cause) || size == 0)
            {
                continue;
            }

            double[] shares = Array.ConvertAll(strengths, strength => strength / size),
                column = Vectors.Combine(shares, columns, period.Rows);
            var offer = new Incident(cause, shares, column, Math.Pow(Math.Max(2 * size, LinkSize), 2));
            yield return offer;
            if (mechanism.Terms.Select((term, k) => shares[k] * period.Before.AtZero(term.Feature)).Sum() is not 0 and var pivot)
            {
                yield return offer with
                {
                    Column = ByRow(row => column[row] - pivot),
                };
            }
        }
    }

    /// <summary>Gives a row that stays far out a larger variance, so that drift does not chase a shock.</summary>
    private void PrepareRobustly(Design design, double[] errors, double variance)
    {
        const int Passes = 4;
        var start = new Gaussian(new double[changeSpace.Size], new SymmetricMatrix(changeSpace.Size));
        foreach (var block in changeSpace.Blocks)
        {
            start.Covariance[block.Start, block.Start] =
                block.Part == Part.Drift ? block.Process.InnovationVariance : block.InitialCovariance[0, 0];
        }

        double[] variances = ByRow(_ => variance),
            states = new double[period.Rows * changeSpace.Size];
        for (int pass = 0; pass < Passes; pass++)
        {
            smoother.Prepare(changeSpace, variances, start);
            smoother.Mean(errors, states);
            double Left(int row) => errors[row] - Vectors.Dot(design.Loadings(row), states.AsSpan(row * changeSpace.Size));
            variances = ByRow(row =>
                variance / (double.IsNaN(errors[row]) ? 1 : Incidents.Weight(Left(row) * Left(row) / variance))
            );
        }
    }
}
