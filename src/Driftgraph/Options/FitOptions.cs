using System.Collections.ObjectModel;

namespace Driftgraph;

/// <summary>The estimator of the graph.</summary>
public enum FitMethod
{
    /// <summary>Scores each variable's possible mechanisms, and gives every edge a probability.</summary>
    Search,

    /// <summary>The estimator of Huang, Zhang, Gong and Glymour (2019): every edge at once, then a threshold.</summary>
    Saem,
}

/// <summary>How to fit. The defaults need no tuning.</summary>
public sealed record FitOptions
{
    internal const int MostLags = 1000,
        HighestOrder = 8;

    /// <summary>The estimator; <see cref="FitMethod.Search"/> by default.</summary>
    public FitMethod Method { get; init; }

    /// <summary>
    /// The longest lag on offer. By default the search looks as far as the data call for,
    /// and <see cref="FitMethod.Saem"/> uses none.
    /// </summary>
    public int? Lags { get; init; }

    /// <summary>Edges that are forbidden or required.</summary>
    public PriorKnowledge Knowledge { get; init; } = new();

    /// <summary>
    /// The periods, in rows, of the seasons that every variable has. By default each variable's are found from the calendar
    /// and its spectrum; an empty list means none. Like the next four, this applies to <see cref="FitMethod.Search"/> only.
    /// </summary>
    public IReadOnlyList<double>? Seasons { get; init; }

    /// <summary>The scales of some variables, by name, in which <c>*</c> stands for any characters. The rest are chosen by evidence.</summary>
    public IReadOnlyDictionary<string, ScaleKind> Scales { get; init; } = ReadOnlyDictionary<string, ScaleKind>.Empty;

    /// <summary>How some variables are recorded, named in the same way. The rest are judged by their values.</summary>
    public IReadOnlyDictionary<string, ReadingKind> Readings { get; init; } = ReadOnlyDictionary<string, ReadingKind>.Empty;

    /// <summary>Whether a link may be bent; true by default.</summary>
    public bool Bends { get; init; } = true;

    /// <summary>Whether an edge may be spread over many lags; true by default.</summary>
    public bool Spreads { get; init; } = true;

    /// <summary>The orders of the autoregressions that drift follows in the model; all 1 by default.</summary>
    public DriftOrders Orders { get; init; } = new();

    /// <summary>The settings of <see cref="FitMethod.Saem"/>.</summary>
    public SaemOptions Saem { get; init; } = new();

    /// <summary>The seed of the random numbers; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; all cores by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    internal void Validate(SeriesTable table)
    {
        Require.That(Enum.IsDefined(Method), $"There is no method {Method}.");
        Require.InRange("The number of lags", Lags ?? 0, 0, MostLags);
        int longest = Math.Max(Lags ?? 0, Knowledge.LongestRequiredLag),
            rows = table.Recordings.Max(recording => recording.Rows);
        Require.That(
            2 * longest < rows && longest <= MostLags,
            $"{rows} consecutive rows are too few for a lag of {longest}. Use at most {Math.Min((rows - 1) / 2, MostLags)}."
        );
        Require.That(
            !(Lags < Knowledge.LongestRequiredLag),
            $"An edge is required at lag {Knowledge.LongestRequiredLag}, beyond the limit of {Lags}. Raise --lags."
        );
        foreach (double period in Seasons ?? [])
        {
            Require.InRange("The period of a season, in rows,", period, 2, rows);
        }

        Require.That(
            Method == FitMethod.Search || (Seasons is null or [] && Scales.Count + Readings.Count == 0),
            "The paper's model has no seasons, scales or readings. Leave them out, or use --method search."
        );
        Orders.Validate();
        Saem.Validate();
    }
}

/// <summary>The orders of the autoregressions by which a model drifts.</summary>
/// <param name="Coefficients">For lag-0 coefficients and levels: the paper's p.</param>
/// <param name="Volatility">For log variances: the paper's q.</param>
/// <param name="Lagged">For lagged coefficients: the paper's r.</param>
public sealed record DriftOrders(int Coefficients = 1, int Volatility = 1, int Lagged = 1)
{
    internal int ForLag(int lag) => lag == 0 ? Coefficients : Lagged;

    internal void Validate()
    {
        foreach (int order in (int[])[Coefficients, Volatility, Lagged])
        {
            Require.InRange("The order of an autoregression", order, 1, FitOptions.HighestOrder);
        }
    }
}
