using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// A Markov chain over causal orders. An order weighs the product, over variables, of the families it permits. A move takes
/// one variable out and draws its new place from all places at once (Kuipers, Suter and Moffa, 2022).
/// </summary>
internal sealed class OrderChain
{
    private readonly FamilyTable[] tables;
    private readonly int[] order;
    private readonly RandomStream random;

    // By variable: its log weight under the order, and what that would be with the moving variable on its other side.
    private readonly double[] current,
        crossed;

    // By place: the moving variable's own log weight there, and the whole order's weight.
    private readonly double[] ownWeights,
        placeWeights;

    /// <param name="tables">Each variable's families.</param>
    /// <param name="start">An order that permits a family of every variable.</param>
    /// <param name="random">The chain's own random numbers.</param>
    public OrderChain(FamilyTable[] tables, int[] start, RandomStream random)
    {
        (this.tables, order, this.random) = (tables, [.. start], random);
        (current, crossed) = (new double[start.Length], new double[start.Length]);
        (ownWeights, placeWeights) = (new double[start.Length], new double[start.Length]);
        Walk((variable, before) => current[variable] = tables[variable].LogWeight(before));
    }

    public int[] Order => [.. order];

    /// <summary>Each variable's heaviest family under the current order.</summary>
    public Family[] BestGraph()
    {
        var graph = new Family[order.Length];
        Walk((variable, before) => graph[variable] = tables[variable].Heaviest(before));
        return graph;
    }

    /// <summary>Adds each family's probability under the current order, times a weight, to a running total.</summary>
    public void Accumulate(double[][] totals, double weight) =>
        Walk((variable, before) => tables[variable].AddShares(before, weight, totals[variable]));

    /// <summary>Moves every variable once, with log weights divided by <paramref name="temperature"/>.</summary>
    public void Sweep(double temperature)
    {
        for (int variable = 0; variable < order.Length; variable++)
        {
            Relocate(variable, temperature);
        }
    }

    /// <summary>Passes each variable with the set of those before it.</summary>
    private void Walk(Action<int, VariableSet> visit)
    {
        var before = new VariableSet(order.Length);
        foreach (int variable in order)
        {
            visit(variable, before);
            before.Toggle(variable);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relocate(int moving, double temperature)
    {
        int from = Array.IndexOf(order, moving);
        Array.Copy(order, from + 1, order, from, order.Length - from - 1);
        var weights = placeWeights.AsSpan(0, Slide(moving, from));

        // Most neighbouring places weigh the same, and share one exponential.
        var (top, log, weight) = (double.NegativeInfinity, double.NaN, 0.0);
        foreach (double place in weights)
        {
            top = place > top ? place : top;
        }

        foreach (ref double place in weights)
        {
            (log, weight) = (place, place == log ? weight : Math.Exp((place - top) / temperature));
            place = weight;
        }

        int to = random.NextIndex(weights);
        foreach (int passed in order.AsSpan(Math.Min(from, to)..Math.Max(from, to)))
        {
            current[passed] = crossed[passed];
        }

        Array.Copy(order, to, order, to + 1, order.Length - to - 1);
        (order[to], current[moving]) = (moving, ownWeights[to]);
    }

    /// <summary>Weighs the places of a variable that is out of the order, from the front, and returns how many it may take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Slide(int moving, int from)
    {
        var before = new VariableSet(order.Length);
        double own = tables[moving].LogWeight(before),
            others = 0;
        for (int place = 0; ; place++)
        {
            (ownWeights[place], placeWeights[place]) = (own, own + others);
            if (place == order.Length - 1)
            {
                return order.Length;
            }

            int passed = order[place];
            crossed[passed] = current[passed];
            if (tables[passed].Heeds(moving, current[passed]) && place < from)
            {
                before.Toggle(moving);
                others += current[passed] - (crossed[passed] = tables[passed].LogWeight(before));
                before.Toggle(moving);
            }
            else if (tables[passed].Heeds(moving, current[passed]))
            {
                others += (crossed[passed] = tables[passed].LogWeight(before)) - current[passed];
            }

            // Passing an effect that requires this cause rules out every later place.
            if (double.IsNegativeInfinity(others))
            {
                return place + 1;
            }

            before.Toggle(passed);
            own = tables[moving].Heeds(passed, own) ? tables[moving].LogWeight(before) : own;
        }
    }
}
