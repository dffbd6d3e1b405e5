using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Completion;

/// <summary>
/// Features' columns, each row divided by its noise scale, and their inner products. A product is worked out when it is first
/// asked for, and forgotten when either variable is drawn anew.
/// </summary>
internal sealed class Regressors
{
    /// <summary>The longest lag at which drawn values act. A draw's cost grows as its square.</summary>
    public const int Reach = 3;

    private readonly IReadOnlyList<Recording> recordings;
    private readonly Dictionary<Feature, int> places;
    private readonly double[][] columns,
        products;
    private readonly double[]?[] offsets;

    /// <param name="data">The data.</param>
    /// <param name="features">The features. A response for each variable follows them.</param>
    /// <param name="offsets">By variable, what is taken off its response.</param>
    public Regressors(StandardisedData data, IEnumerable<Feature> features, double[]?[] offsets)
    {
        (recordings, Features, this.offsets) = (data.Recordings, [.. features.Distinct()], offsets);
        places = Features.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Weights = WeightsOf(data);
        Rows = Weights.Count(weight => weight > 0);
        double[] Weighted(Feature feature) =>
            [.. FeatureColumn.Of(feature, data).Values.Zip(Weights, (value, weight) => value * weight)];
        columns = [.. Features.Select(Weighted), .. offsets.Select(_ => new double[data.Rows])];
        products = Array.ConvertAll(columns, _ => Enumerable.Repeat(double.NaN, columns.Length).ToArray());
        for (int variable = 0; variable < offsets.Length; variable++)
        {
            RenewResponse(variable, FeatureColumn.Of(new Lagged(variable, 0), data).Values);
        }
    }

    public Feature[] Features { get; }

    /// <summary>What each row is multiplied by; zero for a row that is not to be explained.</summary>
    public double[] Weights { get; }

    /// <summary>The number of rows that are to be explained.</summary>
    public int Rows { get; }

    public double[] this[int column] => columns[column];

    /// <summary>Whether a row follows its variable's drawn values.</summary>
    public static bool IsRenewed(Lagged row) => row.Lag <= Reach;

    public int ResponseOf(int variable) => Features.Length + variable;

    public int IndexOf(Feature feature) => places[feature];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Product(int a, int b) =>
        products[a][b] is var known && double.IsNaN(known)
            ? products[a][b] = products[b][a] = Vectors.Dot(columns[a], columns[b])
            : known;

    /// <summary>Takes up new values of a variable in its single rows. Its other features keep the values that were recorded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Renew(int variable, double[] values)
    {
        for (int lag = 0; lag <= Reach; lag++)
        {
            if (!places.TryGetValue(new Lagged(variable, lag), out int place))
            {
                continue;
            }

            double[] column = columns[place];
            foreach (var recording in recordings)
            {
                for (int row = recording.Start + lag, end = recording.End; row < end; row++)
                {
                    column[row] = values[row - lag] * Weights[row];
                }
            }

            Forget(place);
        }

        RenewResponse(variable, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RenewResponse(int variable, double[] values)
    {
        var (column, offset) = (columns[ResponseOf(variable)], offsets[variable]);
        for (int row = 0; row < column.Length; row++)
        {
            column[row] = (values[row] - (offset?[row] ?? 0)) * Weights[row];
        }

        Forget(ResponseOf(variable));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forget(int column)
    {
        products[column].AsSpan().Fill(double.NaN);
        foreach (double[] others in products)
        {
            others[column] = double.NaN;
        }
    }

    /// <summary>A row counts if most variables are there, and no shock hit them. Stand-ins serve for the rest.</summary>
    private static double[] WeightsOf(StandardisedData data)
    {
        double[][] responses = [.. Enumerable.Range(0, data.Observed).Select(data.Response)];
        bool Counts(int row) =>
            !(data.NoiseScales?[row] >= Design.SilencingScale)
            && 2 * responses.Count(response => double.IsNaN(response[row])) < responses.Length;
        return [.. Enumerable.Range(0, data.Rows).Select(row => Counts(row) ? 1 / (data.NoiseScales?[row] ?? 1) : 0)];
    }
}
