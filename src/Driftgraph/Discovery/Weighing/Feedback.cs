using Driftgraph.Discovery.Search;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Weighing;

/// <summary>
/// Two variables that are settled together, as price and quantity are: x = a y + … and y = b x + … in the same row. An acyclic graph
/// can only mimic that, with lags both ways or with a bend, and may be sure of one direction. Given a and b the two equations part
/// again, with the Jacobian |1 − a b| in each row, so this rival is scored like any other.
/// </summary>
internal sealed class Feedback
{
    // Slopes are tried at this many angles, and then as many between the best one's neighbours.
    private const int Angles = 16;

    // Only the sign of the odds is wanted.
    private const double RoughlyEnough = 4;

    private readonly StandardisedData data;
    private readonly End first,
        second;

    private Feedback(StandardisedData data, ScoredStructure[] graph, int x, int y) =>
        (this.data, first, second) = (data, new End(data, graph[x], x, y), new End(data, graph[y], y, x));

    private double Rows => first.Own.Length;

    /// <summary>Whether feedback within the row explains two linked variables better than their chosen terms do.</summary>
    public static bool IsLikelier(StandardisedData data, ScoredStructure[] graph, int x, int y, LaneWidth width)
    {
        // Plain noise and a lone edge leave nothing to tell feedback by.
        TermChoice[] terms = [.. graph[x].Structure.TermsOf(y), .. graph[y].Structure.TermsOf(x)];
        bool isMutual = terms.DistinctBy(term => term.Feature.Variable).Count() == 2,
            isShaped =
                terms.Any(term => term is { Feature.Lag: 0, HasMean: true })
                && (graph[x].Structure.NoiseComponents + graph[y].Structure.NoiseComponents > 2);
        return (isMutual || isShaped)
            && data.ReadingOf(x).IsExact
            && data.ReadingOf(y).IsExact
            && new Feedback(data, graph, x, y).LogOdds(width) > 0;
    }

    private double LogOdds(LaneWidth width)
    {
        double Around(double centre, double reach) =>
            Enumerable
                .Range(1, Angles - 1)
                .Select(step => centre + (reach * ((2.0 * step / Angles) - 1)))
                .MaxBy(angle => Contrast(Math.Tan(angle)));
        double a = Math.Tan(Around(Around(0, Math.PI / 2), Math.PI / Angles)),
            b = Answer(a);

        // Each slope costs what a constant lag-0 edge does: its prior odds, and the narrowing of a prior variance of a quarter.
        var prior = new StructurePrior(data.Observed);
        double Gain(End end, double slope) =>
            prior.Weigh(end.Given(slope, width), end.Variable)
            - prior.Weigh(end.Chosen, end.Variable)
            + prior.LogOdds(new(new Lagged(end.Other, 0), TermKind.Mean), end.Variable, opensLink: true)
            - (0.5 * Math.Log(1 + (Rows / 4)));
        return Math.Abs(a * b) < 1 ? Gain(first, a) + Gain(second, b) + (Rows * Math.Log(1 - (a * b))) : double.NegativeInfinity;
    }

    /// <summary>The b that maximises the Gaussian likelihood for an a.</summary>
    private double Answer(double a)
    {
        double both = Vectors.Dot(second.Own, second.Others);
        return (both - (a * Vectors.Dot(second.Own, second.Own))) / (Vectors.Dot(second.Others, second.Others) - (a * both));
    }

    /// <summary>The log likelihood of a row, roughly, where the feedback is stable.</summary>
    private double Contrast(double a) =>
        Answer(a) is var b && Math.Abs(a * b) < 1
            ? Math.Log(1 - (a * b)) - first.Entropy(a) - second.Entropy(b)
            : double.NegativeInfinity;

    /// <summary>One of the two equations, without its terms from the other variable.</summary>
    private sealed class End
    {
        private readonly StandardisedData data;
        private readonly Structure rest;

        public End(StandardisedData data, ScoredStructure chosen, int variable, int other)
        {
            (this.data, Chosen, Variable, Other) = (data, chosen, variable, other);
            rest = chosen.Structure.Without(feature => feature.Variable == other);
            double[][] columns = [.. rest.Terms.Skip(1).Select(term => FeatureColumn.Of(term.Feature, data).Values)];
            double[] Left(double[] series) =>
                [.. LeastSquares.Fit(series, columns).Residuals.Where((_, row) => !double.IsNaN(series[row]))];
            (Own, Others) = (Left(Combined(1, 0)), Left(Combined(0, 1)));
        }

        public ScoredStructure Chosen { get; }

        public int Variable { get; }

        public int Other { get; }

        /// <summary>What its remaining terms leave of its variable by least squares, in the rows that have both.</summary>
        public double[] Own { get; }

        /// <summary>What they leave of the other.</summary>
        public double[] Others { get; }

        /// <summary>The equation with a known slope on the other variable.</summary>
        public ScoredStructure Given(double slope, LaneWidth width)
        {
            // Where the other is missing, its stand-in serves.
            var substitutes = data.CopyOfSubstitutes();
            Vectors.AddScaled(substitutes[Variable].AsEffect, substitutes[Other].AsCause.Values, -slope);
            return new MechanismScorer(data with { Substitutes = substitutes }, Variable, width) { Slack = RoughlyEnough }.Score(
                rest,
                Chosen
            );
        }

        /// <summary>The entropy of its noise, up to a constant, by Hyvärinen's (1998) approximation.</summary>
        public double Entropy(double slope)
        {
            const double ForTails = 79.047,
                GaussianTails = 0.37457,
                ForSkew = 7.4129;
            double[] noise = Vectors.Combine([1, -slope], [Own, Others], Own.Length);
            double deviation = Math.Sqrt((Vectors.Dot(noise, noise) / noise.Length) + NoiseFloor.Least);
            if (rest.HasPlainNoise)
            {
                return Math.Log(deviation);
            }

            double tails = noise.Average(value => Math.Log(Math.Cosh(value / deviation))) - GaussianTails,
                skew = noise.Average(value => value / deviation * Math.Exp(-0.5 * Math.Pow(value / deviation, 2)));
            return Math.Log(deviation) - (ForTails * tails * tails) - (ForSkew * skew * skew);
        }

        private double[] Combined(double own, double other) =>
            Vectors.Combine([own, other], [data.Response(Variable), data.Response(Other)], data.Rows);
    }
}
