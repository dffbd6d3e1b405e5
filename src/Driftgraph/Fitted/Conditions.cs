namespace Driftgraph.Fitted;

/// <summary>What is taken as fixed in the rows ahead: by variable, a path from the next row on, with NaN where it is free.</summary>
/// <param name="Given">Values that are observed. A coarser column's figure stands in the last row of its period.</param>
/// <param name="Held">Values that are imposed, cutting the variable off from its causes. The last of a path holds on.</param>
internal sealed record Conditions(Dictionary<int, double[]> Given, Dictionary<int, double[]> Held)
{
    public static Conditions None => new([], []);

    /// <summary>The rows up to the last that has a given value.</summary>
    public int GivenRows => Given.Values.Select(path => Array.FindLastIndex(path, double.IsFinite) + 1).Append(0).Max();

    /// <summary>NaN if there is none. Rows count from zero.</summary>
    public double GivenAt(int variable, int row) =>
        Given.TryGetValue(variable, out double[]? path) && row < path.Length ? path[row] : double.NaN;

    /// <inheritdoc cref="GivenAt"/>
    public double HeldAt(int variable, int row) =>
        Held.TryGetValue(variable, out double[]? path) ? path[Math.Min(row, path.Length - 1)] : double.NaN;

    /// <summary>These conditions, taken to be in the variables' own units, in standardised ones.</summary>
    public Conditions Standardised(VariableState[] state)
    {
        Dictionary<int, double[]> Convert(Dictionary<int, double[]> raw) =>
            raw.ToDictionary(path => path.Key, path => Array.ConvertAll(path.Value, state[path.Key].Units.Standardise));
        return new Conditions(Convert(Given), Convert(Held));
    }
}
