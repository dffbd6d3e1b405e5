using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>The table found in a grid, turned so that time runs down, with its cells still unread.</summary>
internal sealed record RawTable(Grid Grid, int Rows, IReadOnlyList<RawColumn> Columns)
{
    public string Source => Grid.Source;
}
