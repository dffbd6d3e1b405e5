using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>The features that each cause has to offer. One serves the searches of all variables.</summary>
internal sealed class LinkCandidates
{
    private const int FewCauses = 12;

    private readonly StandardisedData data;
    private readonly FeatureKind[] kinds;
    private readonly int reach;
    private readonly double[][] deciles,
        surprises;
    private readonly double[][][] shapes;

    public LinkCandidates(StandardisedData data, FeatureKind[] kinds, int reach, Workers workers)
    {
        (this.data, this.kinds, this.reach) = (data, kinds, reach);
        deciles = workers.Map(data.Variables, DecilesOf);
        surprises = workers.Map(data.Variables, SurprisesOf);
        shapes = workers.Map(data.Variables, ShapesOf);
    }

    /// <summary>The sets of features to weigh together as additions to a structure.</summary>
    /// <param name="cause">The cause.</param>
    /// <param name="effect">The structure's variable.</param>
    /// <param name="structure">The structure.</param>
    /// <param name="scores">By row, the slope of the log density of its residuals.</param>
    public IEnumerable<Feature[]> For(int cause, int effect, Structure structure, double[] scores)
    {
        var outline = new LinkOutline(
            cause,
            cause == effect,
            structure.HasMemory(effect),
            reach,
            structure.FeaturesOf(cause),
            deciles[cause],
            CrossCovariances(cause, scores)
        );
        return kinds.SelectMany(kind => kind.Candidates(outline));
    }

    /// <summary>
    /// Those of some causes whose whole links are worth screening: all, unless there are a great many. Then they are ranked by
    /// the strongest hint of any kind in the residuals, as a squared correlation: with a run of the cause's surprises, or with its
    /// level or its distance from its median in the last two rows.
    /// </summary>
    public int[] Likeliest(IEnumerable<int> causes, double[] scores)
    {
        double Hint(int cause)
        {
            double[] covariances = CrossCovariances(cause, scores);
            double best = 0,
                unit = Vectors.Dot(surprises[cause], surprises[cause]) + double.Epsilon;
            for (int first = 1; first <= reach; first++)
            {
                // There are more far runs than near ones, so they have to be stronger.
                int width = Math.Min(first, reach - first + 1);
                double run = Vectors.Sum(covariances.AsSpan(first, width));
                best = Math.Max(
                    best,
                    Math.Max(run * run / width, covariances[first] * covariances[first]) / unit / (1 + (0.25 * Math.Log(first)))
                );
            }

            return shapes[cause]
                .Aggregate(best, (most, shape) =>
                    Math.Max(
                        most,
                        Math.Max(Math.Pow(Vectors.Dot(scores, shape), 2), Math.Pow(Vectors.Dot(scores.AsSpan(1), shape), 2))
                    )
                );
        }

        int[] all = [.. causes];
        return all.Length <= 2 * FewCauses ? all : [.. all.OrderByDescending(Hint).Take(FewCauses).Order()];
    }

    private double[] CrossCovariances(int cause, double[] scores)
    {
        double[] covariances = new double[reach + 1];
        foreach (var recording in data.Recordings)
        {
            for (int lag = 1; lag <= Math.Min(reach, recording.Rows - 1); lag++)
            {
                covariances[lag] += Vectors.Dot(
                    scores.AsSpan((recording.Start + lag)..recording.End),
                    surprises[cause].AsSpan(recording.Start)
                );
            }
        }

        return covariances;
    }

    /// <summary>A variable's values and their distances from its median, each centred and of length one.</summary>
    private double[][] ShapesOf(int variable)
    {
        static double[] Unit(double[] values)
        {
            double mean = Vectors.Sum(values) / values.Length;
            double[] centred = Array.ConvertAll(values, value => value - mean);
            return Vectors.Combine([1 / Math.Sqrt(Vectors.Dot(centred, centred) + NoiseFloor.Least)], [centred], centred.Length);
        }

        double[] values = FeatureColumn.Of(new Lagged(variable, 0), data).Values;
        return [Unit(values), Unit(Array.ConvertAll(values, value => Math.Abs(value - deciles[variable][5])))];
    }

    private double[] DecilesOf(int variable)
    {
        double[] sorted = [.. FeatureColumn.Of(new Lagged(variable, 0), data).Values];
        Array.Sort(sorted);
        return [.. Enumerable.Range(0, 11).Select(decile => sorted[(int)((sorted.Length - 1L) * decile / 10)])];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SurprisesOf(int variable)
    {
        var (rows, persistence) = (data.Fillers[variable], data.Persistence(variable));
        double[] own = new double[rows.Length];
        foreach (var recording in data.Recordings)
        {
            for (int row = recording.Start + 1; row < recording.End; row++)
            {
                own[row] = rows[row].Value - (persistence * rows[row - 1].Value);
            }
        }

        return own;
    }
}
