namespace Driftgraph.Files.Input;

/// <summary>What a reader has to tell: notes on what it decided and left out, and warnings of what may be wrong.</summary>
internal sealed class Remarks
{
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The number of lines that are not blank and gave neither names nor a row.</summary>
    public int LinesLeftOut { get; set; }

    /// <summary>The number of columns that gave no series, other than those the user left out.</summary>
    public int ColumnsLeftOut { get; set; }

    public void Note(string source, string text) => Add(Notes, source, text);

    public void Warn(string source, string text) => Add(Warnings, source, text);

    private static void Add(List<string> list, string source, string text) => list.Add($"{source}: {text}");
}
