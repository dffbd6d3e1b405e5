using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>What most of a column holds.</summary>
internal enum ColumnKind
{
    /// <summary>No value at all.</summary>
    Empty,
    Number,
    Date,
    Clock,
    Text,
}

/// <summary>How many cells of each kind a column has.</summary>
internal sealed class KindTally
{
    private readonly int[] counts = new int[(int)CellKind.EitherMark + 1];

    public int Numbers =>
        this[CellKind.Whole] + this[CellKind.DecimalPoint] + this[CellKind.DecimalComma] + this[CellKind.EitherMark];

    public ColumnKind Majority =>
        Most switch
        {
            0 => ColumnKind.Empty,
            var most when most == this[CellKind.Date] => ColumnKind.Date,
            var most when most == Numbers => ColumnKind.Number,
            var most when most == this[CellKind.Clock] => ColumnKind.Clock,
            _ => ColumnKind.Text,
        };

    private int Most => Math.Max(Math.Max(Numbers, this[CellKind.Date]), Math.Max(this[CellKind.Clock], this[CellKind.Text]));

    public int this[CellKind kind] => counts[(int)kind];

    public void Add(CellKind kind) => counts[(int)kind]++;
}
