namespace Driftgraph;

/// <summary>A date at which a strength, a level or a volatility clearly changed.</summary>
public sealed record Change
{
    internal Change(ChangeKind kind, string variable, string recording) =>
        (Kind, Variable, Recording) = (kind, variable, recording);

    /// <summary>What changed.</summary>
    public ChangeKind Kind { get; }

    /// <summary>The variable whose mechanism changed.</summary>
    public string Variable { get; }

    /// <summary>The edge into it whose strength changed; null for the other kinds.</summary>
    public Edge? Edge { get; internal init; }

    /// <summary>The recording's name; empty if the table has only one.</summary>
    public string Recording { get; }

    /// <summary>The label of the first row after the change.</summary>
    public string Time { get; internal init; } = "";

    /// <summary>The start of a 90% range for that row or, if the change was gradual, of the rows over which most of it came.</summary>
    public string Earliest { get; internal init; } = "";

    /// <summary>The end of that range.</summary>
    public string Latest { get; internal init; } = "";

    /// <summary>
    /// The value before, in the data's own units: the edge's strength, the variable's mean with its causes at their usual values, or
    /// the standard deviation of its noise.
    /// </summary>
    public double Before { get; internal init; }

    /// <summary>The same after.</summary>
    public double After { get; internal init; }

    /// <summary>Whether steps describe this path better than drift does. The path is then drawn with its steps.</summary>
    public bool Abrupt { get; internal init; }
}

/// <summary>The kinds of <see cref="Change"/>.</summary>
public enum ChangeKind
{
    /// <summary>An edge's strength.</summary>
    Strength,

    /// <summary>A variable's level.</summary>
    Level,

    /// <summary>The size of a variable's noise.</summary>
    Volatility,
}
