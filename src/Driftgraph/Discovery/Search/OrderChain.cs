using System.Runtime.CompilerServices;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Search;

/// <summary>
/// A Markov chain over causal orders. An order weighs the product, over variables, of the families it permits. A move takes
/// one variable out and draws its new place from all places at once (Kuipers, Suter and Moffa, 2022).
/// </summary>
internal sealed class OrderChain
{
    // A family this many nats below a permitted one adds nothing to a sum.
    private const double Negligible = 15;

    private readonly Family[][] families;
    private readonly bool[][] mayCause;
    private readonly List<int> order;
    private readonly int[] places;
    private readonly double[] placeWeights;
    private readonly RandomStream random;

    /// <param name="families">Each variable's families, heaviest first.</param>
    /// <param name="start">An order that permits a family of every variable.</param>
    /// <param name="random">The chain's own random numbers.</param>
    public OrderChain(Family[][] families, int[] start, RandomStream random)
    {
        (this.families, order, this.random) = (families, [.. start], random);
        (places, placeWeights) = (new int[start.Length], new double[start.Length]);
        mayCause = [.. start.Select(_ => new bool[start.Length])];
        foreach (var (effect, own) in families.Index())
        {
            foreach (int cause in own.SelectMany(family => family.Parents))
            {
                mayCause[cause][effect] = true;
            }
        }

        NumberPlaces();
    }

    public int[] Order => [.. order];

    /// <summary>Each variable's heaviest family under the current order.</summary>
    public Family[] BestGraph() =>
        [.. families.Select((own, variable) => Array.Find(own, family => Permits(family, places[variable]))!)];

    /// <summary>Adds each family's probability under the current order, times a weight, to a running total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Accumulate(double[][] totals, double weight)
    {
        for (int variable = 0; variable < families.Length; variable++)
        {
            double all = LogWeight(variable, places[variable]);
            for (int f = 0; f < families[variable].Length; f++)
            {
                var family = families[variable][f];
                totals[variable][f] += Permits(family, places[variable]) ? weight * Math.Exp(family.LogWeight - all) : 0;
            }
        }
    }

    /// <summary>Moves every variable once, with log weights divided by <paramref name="temperature"/>.</summary>
    public void Sweep(double temperature)
    {
        for (int variable = 0; variable < families.Length; variable++)
        {
            Relocate(variable, temperature);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relocate(int moving, double temperature)
    {
        order.Remove(moving);
        NumberPlaces();

        // Slide the variable from the front to the back. Only passing a possible cause or effect changes the weight.
        double own = LogWeight(moving, 0),
            top = double.NegativeInfinity,
            others = 0;
        int last = order.Count;
        for (int place = 0; ; place++)
        {
            top = Math.Max(top, placeWeights[place] = own + others);
            if (place == last)
            {
                break;
            }

            int passed = order[place];
            own = mayCause[passed][moving] ? LogWeight(moving, place + 1) : own;
            if (mayCause[moving][passed])
            {
                places[moving] = -1;
                others -= LogWeight(passed, place);
                places[moving] = int.MaxValue;
                others += LogWeight(passed, place);
            }

            // Passing an effect that requires this cause rules out every later place.
            if (double.IsNegativeInfinity(others))
            {
                last = place;
                break;
            }
        }

        // Most neighbouring places weigh the same, and share one exponential.
        var (log, weight) = (double.NaN, 0.0);
        foreach (ref double place in placeWeights.AsSpan(0, last + 1))
        {
            (log, weight) = (place, place == log ? weight : Math.Exp((place - top) / temperature));
            place = weight;
        }

        order.Insert(random.NextIndex(placeWeights.AsSpan(0, last + 1)), moving);
        NumberPlaces();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void NumberPlaces()
    {
        for (int place = 0; place < order.Count; place++)
        {
            places[order[place]] = place;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogWeight(int variable, int place)
    {
        double top = double.NegativeInfinity,
            sum = 0;
        foreach (var family in families[variable])
        {
            if (family.LogWeight < top - Negligible)
            {
                break;
            }

            if (Permits(family, place))
            {
                top = Math.Max(top, family.LogWeight);
                sum += Math.Exp(family.LogWeight - top);
            }
        }

        return top + Math.Log(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Permits(Family family, int place)
    {
        foreach (int parent in family.Parents)
        {
            if (places[parent] >= place)
            {
                return false;
            }
        }

        return true;
    }
}
