using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>One variable's families, laid out for the question of what a set of earlier variables permits.</summary>
internal sealed class FamilyTable
{
    // A family this many nats below a permitted one adds nothing to a sum.
    private const double Negligible = 15;

    private readonly (VariableSet Parents, double LogWeight)[] rows;

    // By cause, the log weight of the heaviest family that has it.
    private readonly double[] stakes;

    public FamilyTable(Family[] families, int variables)
    {
        Families = [.. families.OrderByDescending(family => family.LogWeight)];
        rows = Array.ConvertAll(Families, family => (new VariableSet(variables, family.Parents), family.LogWeight));
        stakes = [.. Enumerable.Repeat(double.NegativeInfinity, variables)];
        foreach (var family in Families)
        {
            Array.ForEach(family.Parents, cause => stakes[cause] = Math.Max(stakes[cause], family.LogWeight));
        }
    }

    /// <summary>Heaviest first.</summary>
    public Family[] Families { get; }

    /// <summary>Whether a log weight could change with a cause coming or going.</summary>
    public bool Heeds(int cause, double logWeight) => stakes[cause] > logWeight - Negligible;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Family Heaviest(VariableSet before) => Families[First(before)];

    /// <summary>The log of the permitted families' total weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogWeight(VariableSet before)
    {
        int first = First(before);
        if (first == rows.Length)
        {
            return double.NegativeInfinity;
        }

        double top = rows[first].LogWeight,
            sum = 1;
        for (int f = first + 1; f < rows.Length && rows[f].LogWeight > top - Negligible; f++)
        {
            sum += before.HasAll(rows[f].Parents) ? LaneMath.Exp<Lanes1>(rows[f].LogWeight - top).Value : 0;
        }

        return sum == 1 ? top : top + LaneMath.Log<Lanes1>(sum).Value;
    }

    /// <summary>Adds each permitted family's share of that weight, times a factor, to its total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddShares(VariableSet before, double factor, double[] totals)
    {
        double all = LogWeight(before);
        for (int f = 0; f < rows.Length; f++)
        {
            totals[f] += before.HasAll(rows[f].Parents) ? factor * Math.Exp(rows[f].LogWeight - all) : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int First(VariableSet before)
    {
        int first = 0;
        while (first < rows.Length && !before.HasAll(rows[first].Parents))
        {
            first++;
        }

        return first;
    }
}
