namespace Driftgraph.Models;

internal static class Acyclic
{
    /// <summary>The variables with every cause before its effects, or null if there is a cycle.</summary>
    public static int[]? Order(int variables, Func<int, IEnumerable<int>> causesOf)
    {
        var order = new List<int>();
        bool[] entered = new bool[variables],
            placed = new bool[variables];

        bool Place(int variable)
        {
            if (entered[variable])
            {
                return placed[variable];
            }

            entered[variable] = true;
            placed[variable] = causesOf(variable).All(Place);
            order.Add(variable);
            return placed[variable];
        }

        return Enumerable.Range(0, variables).All(Place) ? [.. order] : null;
    }

    /// <summary>Whether causes lead back from a variable to an ancestor, so that an edge to the ancestor would close a cycle.</summary>
    public static bool Descends(int variable, int ancestor, Func<int, IEnumerable<int>> causesOf)
    {
        var seen = new HashSet<int>();
        bool Leads(int from) => from == ancestor || (seen.Add(from) && causesOf(from).Any(Leads));
        return Leads(variable);
    }
}
