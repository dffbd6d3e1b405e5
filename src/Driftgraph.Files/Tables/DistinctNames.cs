namespace Driftgraph.Files.Tables;

/// <summary>Hands out names, numbering any that is already taken.</summary>
internal sealed class DistinctNames
{
    private readonly Dictionary<string, int> copies = [];

    /// <summary>The names that had to be numbered.</summary>
    public List<string> Changed { get; } = [];

    public string Take(string wanted)
    {
        string name = wanted;
        while (!copies.TryAdd(name, 1))
        {
            name = $"{wanted}_{++copies[wanted]}";
        }

        Changed.AddRange(name == wanted ? [] : [name]);
        return name;
    }
}
