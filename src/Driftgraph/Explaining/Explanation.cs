namespace Driftgraph;

/// <summary>What to explain.</summary>
/// <param name="Target">The variable.</param>
/// <param name="From">The date, or the row's number in the table, at which the period begins.</param>
public sealed record ExplainOptions(string Target, string From)
{
    /// <summary>The date or row with which it ends; the table's last by default.</summary>
    public string? To { get; init; }

    /// <summary>
    /// Values at which to hold some variables, for <see cref="Explanation.WhatIf"/>: by name, one for each row of the period, in the
    /// fitted units. NaN leaves a row free, and a path's last entry holds on.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Set { get; init; } =
        new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>The probability that a band covers; 0.9 by default.</summary>
    public double Level { get; init; } = Estimate.DefaultLevel;

    /// <summary>The model's recording that the table belongs to or continues. By default it is the table's last, or else the model's.</summary>
    public string? Recording { get; init; }

    /// <summary>The seed of the random numbers; 1 by default.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The most threads to use; all cores by default. Results do not depend on it.</summary>
    public int? Threads { get; init; }
}

/// <summary>Why a target differed, over a period, from what was expected before it. Values are in the target's fitted units.</summary>
public sealed record Explanation
{
    internal Explanation(string target, TimeAxis time) => (Target, Time) = (target, time);

    /// <summary>The target's name.</summary>
    public string Target { get; }

    /// <summary>The times of the period's rows.</summary>
    public TimeAxis Time { get; }

    /// <summary>The target's mean over the rows in which it has a value.</summary>
    public double Actual { get; internal init; }

    /// <summary>The mean of <see cref="ExpectedPath"/> over the same rows.</summary>
    public double Expected { get; internal init; }

    /// <summary>The target in each row, with an estimate where it is missing.</summary>
    public IReadOnlyList<double> ActualPath { get; internal init; } = [];

    /// <summary>The path that it would have taken with no shock to any variable, and no unforeseen change in any mechanism.</summary>
    public IReadOnlyList<double> ExpectedPath { get; internal init; } = [];

    /// <summary>The parts of the difference, largest first. They add up to it, in each row and in the mean.</summary>
    public IReadOnlyList<ExplanationPart> Parts { get; internal init; } = [];

    /// <summary>The target's mean under <see cref="ExplainOptions.Set"/>, with all other shocks as they were; null if nothing is set.</summary>
    public Estimate? WhatIf { get; internal init; }

    /// <summary>The same in each row; empty if nothing is set.</summary>
    public IReadOnlyList<Estimate> WhatIfPath { get; internal init; } = [];

    /// <summary>Reasons for caution.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The name of the model's recording; empty if it has only one.</summary>
    internal string Recording { get; init; } = "";

    /// <summary>The transform under which the target was fitted, if any.</summary>
    internal string? Transform { get; init; }
}

/// <summary>What one thing that happened to one variable added to the target.</summary>
public sealed record ExplanationPart
{
    internal ExplanationPart(string variable, PartKind kind, string? cause) => (Variable, Kind, Cause) = (variable, kind, cause);

    /// <summary>The variable, or the hidden cause, that it happened to.</summary>
    public string Variable { get; }

    /// <summary>What happened.</summary>
    public PartKind Kind { get; }

    /// <summary>The cause of the link that changed; null for the other kinds.</summary>
    public string? Cause { get; }

    /// <summary>What it added to the target's mean.</summary>
    public Estimate Size { get; internal init; }

    /// <summary>What it added in each row.</summary>
    public IReadOnlyList<double> Path { get; internal init; } = [];

    /// <summary>The variables through which most of it passed, from <see cref="Variable"/> to the target.</summary>
    public IReadOnlyList<string> Route { get; internal init; } = [];

    /// <summary>Whether a link on that route, or the one that changed, may point the other way.</summary>
    public bool DirectionUncertain { get; internal init; }
}

/// <summary>The kinds of <see cref="ExplanationPart"/>.</summary>
public enum PartKind
{
    /// <summary>The variable moved in ways that its causes do not explain.</summary>
    Shock,

    /// <summary>One of its incoming links changed in strength.</summary>
    Link,

    /// <summary>Its level, or its season, shifted.</summary>
    Level,
}
