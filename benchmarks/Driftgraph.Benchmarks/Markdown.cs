namespace Driftgraph.Benchmarks;

internal static class Markdown
{
    public static void Table(string[] headings, IEnumerable<string[]> rows)
    {
        foreach (string[] row in rows.Prepend([.. headings.Select(_ => "---")]).Prepend(headings))
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }

        Console.WriteLine();
    }
}
