namespace Driftgraph;

/// <summary>Which effects to work out.</summary>
public sealed record EffectOptions
{
    /// <summary>The date, or the row's number, whose coefficients apply; the last by default.</summary>
    public string? At { get; init; }

    /// <summary>How many rows to follow each response for; 8 by default.</summary>
    public int Horizon { get; init; } = 8;

    /// <summary>The only cause to consider; all by default.</summary>
    public string? Cause { get; init; }

    /// <summary>The probability that a band covers; 0.9 by default.</summary>
    public double Level { get; init; } = Estimate.DefaultLevel;

    /// <summary>The recording; the last by default.</summary>
    public string? Recording { get; init; }

    /// <summary>The seed of the random numbers; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; all cores by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>The draws behind each band: an even number.</summary>
    internal int Draws { get; init; } = 1000;
}

/// <summary>What one unit of each variable does at one date, if the coefficients stay as they are then.</summary>
public sealed class Effects
{
    private readonly Lazy<VarianceShare[]> shares;

    internal Effects(
        string time,
        DirectEffect[] direct,
        ImpulseResponse[] responses,
        Func<VarianceShare[]> shares,
        string[] warnings
    ) => (Time, Direct, Responses, this.shares, Warnings) = (time, direct, responses, new(shares), warnings);

    /// <summary>The date, or the row's number.</summary>
    public string Time { get; }

    /// <summary>Each edge's coefficient.</summary>
    public IReadOnlyList<DirectEffect> Direct { get; }

    /// <summary>The response of each variable to each one from which a path leads to it within the horizon.</summary>
    public IReadOnlyList<ImpulseResponse> Responses { get; }

    /// <summary>
    /// Each shock's share in the variance of each variable's forecast error, over the date's row and the horizon after it. Hidden
    /// causes have shares too. They are worked out when first asked for.
    /// </summary>
    public IReadOnlyList<VarianceShare> VarianceShares => shares.Value;

    /// <summary>Reasons for caution.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>The change in an edge's effect for one unit of its cause, with everything else held still.</summary>
public sealed class DirectEffect
{
    internal DirectEffect(Edge edge, Estimate strength) => (Edge, Strength) = (edge, strength);

    /// <summary>The edge.</summary>
    public Edge Edge { get; }

    /// <summary>Its coefficient.</summary>
    public Estimate Strength { get; }
}

/// <summary>How a variable responds, along all paths, to a shock of one unit in another or in itself.</summary>
public sealed class ImpulseResponse
{
    internal ImpulseResponse(string cause, string effect, Estimate[] steps, Estimate total) =>
        (Cause, Effect, Steps, Total) = (cause, effect, steps, total);

    /// <summary>The variable that is shocked.</summary>
    public string Cause { get; }

    /// <summary>The variable that responds.</summary>
    public string Effect { get; }

    /// <summary>The response in the same row, and in each later one up to the horizon.</summary>
    public IReadOnlyList<Estimate> Steps { get; }

    /// <summary>The total effect: the sum of the steps.</summary>
    public Estimate Total { get; }
}

/// <summary>How much of the uncertainty about a variable's future is due to one variable's shocks.</summary>
public sealed class VarianceShare
{
    internal VarianceShare(string cause, string effect, Estimate share) => (Cause, Effect, Share) = (cause, effect, share);

    /// <summary>The variable, or the hidden cause, that is shocked.</summary>
    public string Cause { get; }

    /// <summary>The variable that is forecast.</summary>
    public string Effect { get; }

    /// <summary>From zero to one. The means for one effect, over all causes, sum to one.</summary>
    public Estimate Share { get; }
}
