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
}
