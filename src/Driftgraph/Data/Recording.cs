namespace Driftgraph;

/// <summary>An unbroken run of rows, such as one subject's scan. No lag reaches from one recording into another.</summary>
public sealed class Recording
{
    internal Recording(string name, int start, TimeAxis time) => (Name, Start, Time) = (name, start, time);

    /// <summary>The recording's label; empty in a table that has only one.</summary>
    public string Name { get; }

    /// <summary>Its first row in the table, counted from zero.</summary>
    public int Start { get; }

    /// <summary>The times of its rows.</summary>
    public TimeAxis Time { get; }

    /// <summary>The number of its rows.</summary>
    public int Rows => Time.Count;

    internal int End => Start + Rows;
}
