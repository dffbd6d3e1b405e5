using System.Numerics;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// The exact posterior over acyclic graphs, by dynamic programming over subsets of the variables (Koivisto and Sood, 2004).
/// The prior draws a causal order uniformly, then each variable's causes from those before it. Sets are bit masks.
/// </summary>
internal static class SubsetSums
{
    public static GraphPosterior Solve(Family[][] families)
    {
        int everyone = (1 << families.Length) - 1;
        double[][] given = [.. families.Select(own => Tabulate(own, everyone, LogSpace.Add))];
        double[] heads = Heads(given, LogSpace.Add),
            tails = Tails(given);

        double Probability(int variable, Family family)
        {
            int parents = Mask(family),
                self = 1 << variable;
            return Enumerable
                .Range(0, everyone + 1)
                .Where(before => (before & self) == 0 && (before & parents) == parents)
                .Sum(before => Math.Exp(heads[before] + family.LogWeight + tails[before | self] - heads[everyone]));
        }

        return new GraphPosterior(
            families,
            [.. families.Select((own, variable) => own.Select(family => Probability(variable, family)).ToArray())],
            BestGraph(families, everyone)
        );
    }

    public static IEnumerable<int> Members(int set)
    {
        for (; set != 0; set &= set - 1)
        {
            yield return BitOperations.TrailingZeroCount(set);
        }
    }

    private static int Mask(Family family) => family.Parents.Sum(parent => 1 << parent);

    /// <summary>For each set, the combined weight of the families that draw only on it.</summary>
    private static double[] Tabulate(Family[] families, int everyone, Func<double, double, double> combine)
    {
        double[] table = new double[everyone + 1];
        Array.Fill(table, double.NegativeInfinity);
        foreach (var family in families)
        {
            int parents = Mask(family);
            for (int set = parents; set <= everyone; set = (set + 1) | parents)
            {
                table[set] = combine(table[set], family.LogWeight);
            }
        }

        return table;
    }

    /// <summary>For each set, the combined weight of the ways in which it can come first.</summary>
    private static double[] Heads(double[][] given, Func<double, double, double> combine)
    {
        double[] heads = new double[given[0].Length];
        for (int set = 1; set < heads.Length; set++)
        {
            heads[set] = Members(set)
                .Select(last => heads[set ^ (1 << last)] + given[last][set ^ (1 << last)])
                .Aggregate(combine);
        }

        return heads;
    }

    /// <summary>For each set, the total weight of the ways in which the other variables can follow it.</summary>
    private static double[] Tails(double[][] given)
    {
        double[] tails = new double[given[0].Length];
        for (int everyone = tails.Length - 1, set = everyone - 1; set >= 0; set--)
        {
            tails[set] = LogSpace.Sum(Members(everyone ^ set).Select(next => given[next][set] + tails[set | (1 << next)]));
        }

        return tails;
    }

    private static Family[] BestGraph(Family[][] families, int everyone)
    {
        double[][] given = [.. families.Select(own => Tabulate(own, everyone, Math.Max))];
        double[] heads = Heads(given, Math.Max);
        var best = new Family[families.Length];
        int set = everyone;
        while (set != 0)
        {
            int last = Members(set).MaxBy(variable => heads[set ^ (1 << variable)] + given[variable][set ^ (1 << variable)]);
            set ^= 1 << last;
            best[last] = families[last].Where(family => (Mask(family) & ~set) == 0).MaxBy(family => family.LogWeight)!;
        }

        return best;
    }
}
