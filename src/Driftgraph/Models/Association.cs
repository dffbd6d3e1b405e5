namespace Driftgraph;

/// <summary>Two variables that move together, with no firm direction between them.</summary>
public sealed record Association
{
    internal Association(string first, string second, double probability, AssociationKind kind) =>
        (First, Second, Probability, Kind) = (first, second, probability, kind);

    /// <summary>The variable that comes first in the table.</summary>
    public string First { get; }

    /// <summary>The other.</summary>
    public string Second { get; }

    /// <summary>The probability that they are related beyond what the other variables explain.</summary>
    public double Probability { get; }

    /// <summary>What the data leave open.</summary>
    public AssociationKind Kind { get; }

    /// <summary>The pair as in <c>price -- sales</c>.</summary>
    public override string ToString() => $"{First} -- {Second}";
}

/// <summary>Why an <see cref="Association"/> is not a link with a firm direction.</summary>
public enum AssociationKind
{
    /// <summary>Either could be the cause.</summary>
    OpenDirection,

    /// <summary>Each seems to act on the other within a row.</summary>
    Feedback,

    /// <summary>A direct link cannot be told from a cause that they share.</summary>
    LinkOrSharedCause,
}
