using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Features;

/// <summary>
/// A variable's mean over the rows from <paramref name="Lag"/> to <paramref name="Last"/> back. It costs one state however
/// many rows it covers, and a few of them approximate any smooth distributed lag.
/// </summary>
internal sealed record Spread(int Variable, int Lag, int Last) : Feature(Variable, Lag)
{
    /// <summary>Single rows up to this lag are weighed with the spreads, since a smooth cause often acts through differences.</summary>
    public const int NearLags = 4;

    public static FeatureKind Type { get; } =
        new("spread", (variable, lag, shape) =>
            variable != NoVariable && lag > 0 && shape is [< 1e6 and var last] && last >= lag + 1
                ? new Spread(variable, lag, (int)last)
                : null
        )
        {
            Rarity = 0.15,
            Candidates = link =>
                [
                    [.. (NeedsLadder(link) ? Ladder(link) : []).Concat(Matched(link)).Concat(Refinements(link)).Distinct()],
                ],
        };

    public override FeatureKind Kind => Type;

    public override int LastLag => Last;

    public override double[] Shape => [Last];

    /// <summary>About as many narrow spreads as fit in a wide one can be told apart, and they share its weight.</summary>
    public override double PriorWeight => Math.Min(1, 2.0 * Width / Last) / Math.Sqrt(Last);

    public override double Value(ReadOnlySpan<double> rows, double clock) => Vectors.Sum(rows) / rows.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fill(ReadOnlySpan<double> series, ReadOnlySpan<double> clock, Span<double> values)
    {
        int width = Width;
        double sum = Vectors.Sum(series[..width]),
            share = 1.0 / width;
        values[0] = sum * share;
        for (int row = 1; row < values.Length; row++)
        {
            sum += series[row + width - 1] - series[row - 1];
            values[row] = sum * share;
        }
    }

    private static Feature Between(LinkOutline link, int first, int last) =>
        Math.Min(last, link.Reach) is var end && end > first ? new Spread(link.Cause, first, end) : new Lagged(link.Cause, first);

    /// <summary>Where nothing in the mechanism persists, the cross-covariances already show a first spread if there is any.</summary>
    private static bool NeedsLadder(LinkOutline link) =>
        link.IsOwnPast || link.EffectHasMemory || link.Present.Any(feature => feature.Lag > 0);

    /// <summary>Octaves of lags, half an octave apart, and runs from lag 1. Their number grows as the reach's logarithm.</summary>
    private static IEnumerable<Feature> Ladder(LinkOutline link)
    {
        for (int lag = 0; lag <= Math.Min(NearLags, link.Reach); lag++)
        {
            yield return new Lagged(link.Cause, lag);
        }

        for (int first = 2; first < link.Reach; first += Math.Max(1, int.IsPow2(first) ? first / 2 : first / 3))
        {
            yield return Between(link, first, (2 * first) - 1);
        }

        for (int last = 3; last <= link.Reach; last *= 3)
        {
            yield return Between(link, 1, last);
        }
    }

    /// <summary>The single row and the run of rows that best match the residuals: a sharp delay falls between the rungs.</summary>
    private static IEnumerable<Feature> Matched(LinkOutline link)
    {
        double[] sums = new double[link.Reach + 1];
        for (int lag = 1; lag < sums.Length; lag++)
        {
            sums[lag] = sums[lag - 1] + link.CrossCovariances[lag];
        }

        var best = (Match: 0.0, First: 0, Last: 0);
        for (int width = 1; width <= link.Reach; width += 1 + (width / 4))
        {
            for (int last = width; last <= link.Reach; last++)
            {
                double sum = sums[last] - sums[last - width];
                best = sum * sum / width > best.Match ? (sum * sum / width, last - width + 1, last) : best;
            }

            if (best.Match > 0 && (width == 1 || width + 1 + (width / 4) > link.Reach))
            {
                yield return Between(link, best.First, best.Last);
                best = default;
            }
        }
    }

    /// <summary>The spreads that the link has, with either end moved.</summary>
    private static IEnumerable<Feature> Refinements(LinkOutline link) =>
        link
            .Present.OfType<Spread>()
            .SelectMany(spread =>
            {
                int step = Math.Max(1, spread.Width / 4);
                return new[]
                {
                    Between(link, Math.Max(1, spread.Lag - step), spread.Last),
                    Between(link, spread.Lag + step, spread.Last),
                    Between(link, spread.Lag, spread.Last - step),
                    Between(link, spread.Lag, spread.Last + step),
                };
            });
}
