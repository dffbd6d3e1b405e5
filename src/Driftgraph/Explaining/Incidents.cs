using Driftgraph.Numerics;

namespace Driftgraph.Explaining;

/// <summary>Something that a mechanism's own laws do not foresee: for some rows, a further coefficient on a column.</summary>
/// <param name="Cause">The variable whose link is stronger or weaker; null for a steady push.</param>
/// <param name="Shares">By term, how much of the coefficient goes to its slope.</param>
/// <param name="Column">By row, what the coefficient multiplies.</param>
/// <param name="Variance">The coefficient's prior variance.</param>
internal sealed record Incident(int? Cause, double[] Shares, double[] Column, double Variance)
{
    /// <summary>The first row in which it acts.</summary>
    public int Start { get; init; }

    /// <summary>The row after its last.</summary>
    public int End { get; init; } = Column.Length;

    public bool Covers(int row) => row >= Start && row < End;

    /// <summary>The column, and zero in the rows where it does not act.</summary>
    public double[] Acting() => [.. Column.Select((value, row) => Covers(row) ? value : 0)];
}

/// <summary>
/// Tells a changed link from a run of shocks. A model of normal times has no law for either, so each is tried as a regressor, over
/// each stretch of the period, on the errors of the mechanism's filter. The errors have heavy tails and may have grown, so that
/// neither a spike nor mere turbulence passes for a change.
/// </summary>
internal static class Incidents
{
    // The prior odds that a variable is pushed in a period, and that one of its links changes.
    private const double PriorOdds = 0.03;

    // A link must hold its new strength this long to be told from the shocks that would mimic it.
    private const int FewestLinkRows = 4;

    private const int MostStretches = 12,
        MostIncidents = 3;

    // Student's t, and the nats that it costs to give the errors a larger scale.
    private const double Freedom = 6,
        TurbulenceCost = 3;

    /// <param name="errors">The filter's standardised errors; NaN where the response is missing.</param>
    /// <param name="offers">Each kind of incident, over the whole period.</param>
    /// <param name="whiten">What the filter's errors would be for another response.</param>
    /// <returns>The incidents that are likelier than not, and the factor on the noise's variance beside them.</returns>
    public static (Incident[] Found, double Turbulence) In(double[] errors, Incident[] offers, Func<double[], double[]> whiten)
    {
        int rows = errors.Length,
            stretches = Math.Min(rows, MostStretches),
            linkOffers = offers.Count(offer => offer.Cause is not null);
        int[] cuts = [.. Enumerable.Range(0, stretches + 1).Select(cut => (int)((long)cut * rows / stretches))],
            seen = [.. Enumerable.Range(0, rows).Where(row => !double.IsNaN(errors[row]))];
        double[] Seen(double[] series) => Array.ConvertAll(seen, row => series[row]);

        // The whole period, which the user chose, has half of each offer's odds.
        IEnumerable<Candidate> Candidates(Incident offer)
        {
            double[][] onsets = Array.ConvertAll(cuts, cut => Seen(whiten((offer with { Start = cut }).Acting())));
            for (int first = 0; first < stretches; first++)
            {
                for (int last = first + 1; last <= stretches; last++)
                {
                    double share = last - first == stretches ? 0.5 : 1.0 / (stretches * (stretches + 1));
                    if (offer.Cause is null || cuts[last] - cuts[first] >= FewestLinkRows)
                    {
                        yield return new Candidate(
                            offer with
                            {
                                Start = cuts[first],
                                End = cuts[last],
                            },
                            onsets[first],
                            onsets[last],
                            Math.Log(PriorOdds * share / (offer.Cause is null ? 1 : linkOffers))
                        );
                    }
                }
            }
        }

        Candidate[] candidates = [.. offers.SelectMany(Candidates)];
        var (left, found) = (Seen(errors), new List<Incident>());
        var none = Fit(left, new double[left.Length], 1);
        while (found.Count < MostIncidents)
        {
            var likeliest = candidates
                .Where(candidate => candidate.IsPromising(left))
                .Select(candidate => (candidate, Fit: Fit(left, candidate.Column, candidate.Incident.Variance)))
                .GroupBy(tried => tried.candidate.Incident.Cause)
                .Select(kind =>
                    (
                        Best: kind.MaxBy(tried => tried.candidate.LogPrior + tried.Fit.LogEvidence),
                        LogWeight: LogSpace.Sum(kind.Select(tried => tried.candidate.LogPrior + tried.Fit.LogEvidence))
                    )
                )
                .Where(kind => kind.LogWeight > none.LogEvidence)
                .OrderByDescending(kind => kind.LogWeight);
            if (likeliest.FirstOrDefault().Best is not ({ } best, var fit))
            {
                break;
            }

            found.Add(best.Incident);
            Vectors.AddScaled(left, best.Column, -fit.Size);
            none = Fit(left, new double[left.Length], 1);
        }

        return ([.. found], none.Turbulence);
    }

    /// <summary>The weight of an error of so many variances under Student's t.</summary>
    public static double Weight(double square) => (Freedom + 1) / (Freedom + square);

    /// <summary>A regression on one column, with the errors at their usual scale or a larger, by Laplace's approximation.</summary>
    private static Regression Fit(double[] errors, double[] column, double priorVariance)
    {
        const int Passes = 6;
        Regression At(bool turbulent)
        {
            double precision = Vectors.Dot(column, column) + (1 / priorVariance),
                size = Vectors.Dot(column, errors) / precision,
                scale = 1;
            for (int pass = 0; pass < Passes; pass++)
            {
                double pull = 0,
                    squares = 0;
                precision = 1 / priorVariance;
                for (int row = 0; row < errors.Length; row++)
                {
                    double square = Math.Pow(errors[row] - (size * column[row]), 2),
                        weight = turbulent && pass == 0 ? 1 : Weight(square / scale);
                    (pull, precision) = (
                        pull + (weight * column[row] * errors[row] / scale),
                        precision + (weight * column[row] * column[row] / scale)
                    );
                    squares += weight * square;
                }

                (size, scale) = (pull / precision, turbulent ? Math.Max(1, squares / Math.Max(errors.Length, 1)) : 1);
            }

            double misfit = errors
                .Select((error, row) => Math.Log(Weight(Math.Pow(error - (size * column[row]), 2) / scale)))
                .Sum();
            return new Regression(
                size,
                scale,
                (0.5 * (((Freedom + 1) * misfit) - (errors.Length * Math.Log(scale))))
                    - (0.5 * ((size * size / priorVariance) + Math.Log(priorVariance * precision)))
                    - (turbulent ? TurbulenceCost : 0)
            );
        }

        var (calm, wild) = (At(turbulent: false), At(turbulent: true));
        return calm.LogEvidence >= wild.LogEvidence ? calm : wild;
    }

    private readonly record struct Regression(double Size, double Turbulence, double LogEvidence);

    /// <summary>The filter is linear, so a stretch leaves the trace of its onset less that of an onset at its end.</summary>
    private sealed record Candidate(Incident Incident, double[] Onset, double[] Offset, double LogPrior)
    {
        public double[] Column => Vectors.Difference(Onset, Offset);

        /// <summary>Within two standard errors of nothing, it cannot pay for its prior.</summary>
        public bool IsPromising(double[] errors) =>
            Column is var column && Math.Pow(Vectors.Dot(column, errors), 2) > 4 * Vectors.Dot(column, column);
    }
}
