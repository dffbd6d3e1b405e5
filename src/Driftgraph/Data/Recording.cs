namespace Driftgraph;

/// <summary>An unbroken run of rows, such as one subject's scan. No lag reaches from one recording into another.</summary>
/// <param name="Name">The recording's label; empty in a table that has only one.</param>
/// <param name="Start">Its first row in the table, counted from zero.</param>
/// <param name="Time">The times of its rows.</param>
public sealed record Recording(string Name, int Start, TimeAxis Time)
{
    /// <summary>The number of its rows.</summary>
    public int Rows => Time.Count;

    internal int End => Start + Rows;
}
