namespace Driftgraph.Benchmarks;

internal static class Markdown
{
    public static string Share<T>(T[] items, Func<T, bool> holds) => $"{100.0 * items.Count(holds) / items.Length:F0}%";

    public static void Table(string[] headings, IEnumerable<string[]> rows)
    {
        foreach (string[] row in rows.Prepend([.. headings.Select(_ => "---")]).Prepend(headings))
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }

        Console.WriteLine();
    }
}
