namespace Driftgraph;

/// <summary>A series that was not recorded, and is inferred from the variables that it drives. It has no units of its own.</summary>
public sealed record HiddenCause
{
    internal HiddenCause(string name, IEnumerable<string> effects) => (Name, Effects) = (name, new ValueList<string>(effects));

    /// <summary>A name such as <c>hidden 1</c>, which no column has.</summary>
    public string Name { get; }

    /// <summary>The variables that it drives, in the table's order.</summary>
    public IReadOnlyList<string> Effects { get; }
}
