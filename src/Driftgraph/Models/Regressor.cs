namespace Driftgraph.Models;

/// <summary>What a coefficient multiplies: a variable some rows back, or the constant one that carries the level.</summary>
internal readonly record struct Regressor(int Variable, int Lag) : IComparable<Regressor>
{
    public static Regressor Level => new(-1, 0);

    public bool IsLevel => Variable < 0;

    /// <summary>Whether this is another variable in the same row, and so bound by acyclicity.</summary>
    public bool IsInstantaneous => Lag == 0 && !IsLevel;

    public int CompareTo(Regressor other) => Variable != other.Variable ? Variable - other.Variable : Lag - other.Lag;
}
