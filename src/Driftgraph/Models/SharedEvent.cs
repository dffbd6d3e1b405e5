namespace Driftgraph;

/// <summary>Something that happened to many variables at once.</summary>
public sealed record SharedEvent
{
    internal SharedEvent(SharedEventKind kind, string recording, string from, string to, IEnumerable<string> variables) =>
        (Kind, Recording, From, To, Variables) = (kind, recording, from, to, new ValueList<string>(variables));

    /// <summary>What happened.</summary>
    public SharedEventKind Kind { get; }

    /// <summary>The recording's name; empty if the table has only one.</summary>
    public string Recording { get; }

    /// <summary>The label of its first row.</summary>
    public string From { get; }

    /// <summary>The label of its last row. For a break, that is the first.</summary>
    public string To { get; }

    /// <summary>The variables that it touched, in the table's order.</summary>
    public IReadOnlyList<string> Variables { get; }
}

/// <summary>The kinds of <see cref="SharedEvent"/>.</summary>
public enum SharedEventKind
{
    /// <summary>A row or a few, in which the variables moved far beyond their usual noise.</summary>
    Shock,

    /// <summary>A stretch in which their noise was unusually large.</summary>
    Turbulence,

    /// <summary>A lasting shift in their levels.</summary>
    Break,
}
