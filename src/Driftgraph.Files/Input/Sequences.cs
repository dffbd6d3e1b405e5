namespace Driftgraph.Files.Input;

internal static class Sequences
{
    /// <summary>The first index, or null if there is none; the usual default, zero, is itself an index.</summary>
    public static int? FirstOrNull(this IEnumerable<int> indices) => indices.Select(index => (int?)index).FirstOrDefault();
}
