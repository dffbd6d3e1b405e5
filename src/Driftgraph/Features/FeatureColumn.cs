using System.Runtime.CompilerServices;
using Driftgraph.Readings;

namespace Driftgraph.Features;

/// <summary>A feature's values by row, with stand-ins where its cause is missing.</summary>
/// <param name="Values">The values.</param>
/// <param name="Doubts">The standard deviation of each value's error; zero where no stand-in enters.</param>
/// <param name="Steady">Whether those errors are Gaussian; see <see cref="GapFiller"/>.</param>
internal readonly record struct FeatureColumn(double[] Values, double[] Doubts, bool Steady = true)
{
    // A gap in a wide feature leaves a doubt that changes no likelihood, yet would slow the filter in every row that reads it.
    private const double NegligibleShare = 0.2;

    /// <summary>A feature over every recording of the data.</summary>
    public static FeatureColumn Of(Feature feature, StandardisedData data)
    {
        // The commonest column is a variable's past as it stands, and needs no second copy.
        if (feature is Lagged && data.Recordings is [var only])
        {
            var (values, doubts) = data.Past(feature.Variable, only, feature.Lag, feature.Lag);
            return new FeatureColumn(values, doubts, IsSteady(feature, data.Fillers));
        }

        var column = new FeatureColumn(new double[data.Rows], new double[data.Rows], IsSteady(feature, data.Fillers));
        foreach (var recording in data.Recordings)
        {
            var past = feature.HasCause ? data.Past(feature.Variable, recording, feature.LastLag, feature.Lag) : Trace.Empty;
            column.Fill(
                feature,
                past,
                data.Clock.AsSpan(recording.Start, recording.Rows),
                recording.Start,
                Persistence(feature, data.Fillers)
            );
        }

        return column;
    }

    /// <summary>A feature over the last rows of each variable's series, one row for each reading of the clock.</summary>
    public static FeatureColumn Of(Feature feature, GapFiller[][] series, ReadOnlySpan<double> clock)
    {
        var column = new FeatureColumn(new double[clock.Length], new double[clock.Length], IsSteady(feature, series));
        var past = feature.HasCause ? Trace.Of(series[feature.Variable].AsSpan(^(clock.Length + feature.LastLag))) : Trace.Empty;
        column.Fill(feature, past, clock, 0, Persistence(feature, series));
        return column;
    }

    private static bool IsSteady(Feature feature, GapFiller[][] series) =>
        !feature.HasCause || series[feature.Variable][0].Steady;

    private static double Persistence(Feature feature, GapFiller[][] series) =>
        feature.HasCause ? series[feature.Variable][0].Persistence : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Feature feature, Trace past, ReadOnlySpan<double> clock, int start, double persistence)
    {
        feature.Fill(past.Values, clock, Values.AsSpan(start, clock.Length));
        if (!past.Doubts.AsSpan().ContainsAnyExcept(0))
        {
            return;
        }

        int width = feature.Width,
            missing = 0;
        double sum = 0;
        for (int newest = 0, row = 1 - width; row < clock.Length; newest++, row++)
        {
            (sum, missing) = (sum + past.Doubts[newest], missing + Math.Sign(past.Doubts[newest]));
            if (row >= 0)
            {
                Doubts[start + row] =
                    missing > NegligibleShare * width
                        ? feature.Slope(past.Values.AsSpan(row, width)) * sum / width * GapFiller.Coherence(persistence, missing)
                        : 0;
                (sum, missing) = (sum - past.Doubts[row], missing - Math.Sign(past.Doubts[row]));
            }
        }
    }
}
