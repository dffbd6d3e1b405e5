using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Completion;

/// <summary>
/// A sparse, constant, Gaussian structural autoregression, whose terms are drawn by Gibbs sampling. It is far poorer than the model
/// that is searched, and so cheap that it can alternate a thousand times with draws of what was not seen.
/// </summary>
internal sealed class LinearSystem
{
    // The odds of a further term at lag 0, at lag 1, and in a variable's own past. A link's first has `Opening` times those, shared
    // among the other variables. These are about the search's own odds, before it has learned any.
    private const double SameRow = 0.2,
        NextRow = 0.1,
        OwnPast = 0.5,
        Opening = 4;

    // The share of the variables that a hidden cause drives has a beta prior: uniform at lag 0, and with this first shape at lag 1.
    private const double LaggedLoadings = 0.05;

    private readonly int observed;

    // By effect, then cause: whether a lag-0 edge between two observed variables may come and go.
    private readonly bool[][] free;

    // By column, the number of equations that have it.
    private readonly int[] uses;

    public LinearSystem(StandardisedData data, Offer[] offers)
    {
        // A variable's present row is the column of its own number.
        var rows = Enumerable.Range(0, data.Variables).Select(v => new Lagged(v, 0));
        Regressors = new Regressors(
            data,
            [.. rows, .. offers.SelectMany(own => own.Kept.Concat(own.Optional))],
            [.. offers.Select(own => own.Offset)]
        );
        (observed, Equations) = (
            data.Observed,
            [.. offers.Select((offer, effect) => new Equation(Regressors, effect, offer, data))]
        );
        free = Array.ConvertAll(Equations, own => Enumerable.Range(0, observed).Select(own.Optional.Contains).ToArray());
        uses = new int[Regressors.Features.Length];
        foreach (var (equation, offer) in Equations.Zip(offers))
        {
            Array.ForEach(offer.Start, feature => Set(equation, Regressors.IndexOf(feature), present: true));
        }
    }

    public Regressors Regressors { get; }

    public Equation[] Equations { get; }

    /// <summary>The log evidence of the data as they stand, up to a constant that depends on the terms.</summary>
    public double LogEvidence => Equations.Sum(equation => equation.LogEvidence);

    /// <summary>Draws the presence of every term that no order binds: lagged ones, and those of hidden causes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawUnordered(RandomStream random)
    {
        foreach (var equation in Equations)
        {
            foreach (int column in equation.Optional)
            {
                if (column >= observed)
                {
                    Set(equation, column, random.NextDouble() * (1 + Math.Exp(-LogOdds(equation, column))) < 1);
                }
            }
        }
    }

    /// <summary>Draws, for each pair, whether it has a lag-0 edge and which way that points. A draw that closes a cycle is refused.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DrawEdges(RandomStream random)
    {
        for (int a = 0; a < observed; a++)
        {
            for (int b = 0; b < a; b++)
            {
                if (!free[b][a] && !free[a][b])
                {
                    continue;
                }

                double forward = free[b][a] ? LogOdds(Equations[b], a) : double.NegativeInfinity,
                    backward = free[a][b] ? LogOdds(Equations[a], b) : double.NegativeInfinity,
                    top = Math.Max(0, Math.Max(forward, backward));
                int choice = random.NextIndex([Math.Exp(-top), Math.Exp(forward - top), Math.Exp(backward - top)]);
                if (choice == 0 || (choice == 1 ? MayPoint(a, b) : MayPoint(b, a)))
                {
                    SetEdge(a, b, choice == 1);
                    SetEdge(b, a, choice == 2);
                }
            }
        }
    }

    /// <summary>Whether a lag-0 edge closes no cycle, once its reverse has gone if it can.</summary>
    private bool MayPoint(int cause, int effect)
    {
        IEnumerable<int> Parents(int v) =>
            Equations[v]
                .Features.Where(feature => feature.IsInstantaneous)
                .Select(feature => feature.Variable)
                .Where(parent => (parent, v) != (effect, cause) || !free[cause][effect]);
        return Equations[effect].Has(cause) || !Acyclic.Descends(cause, effect, Parents);
    }

    private void SetEdge(int cause, int effect, bool present)
    {
        if (free[effect][cause])
        {
            Set(Equations[effect], cause, present);
        }
    }

    private void Set(Equation equation, int column, bool present) => uses[column] += equation.Set(column, present);

    /// <summary>The log posterior odds of a term, given all the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogOdds(Equation equation, int column)
    {
        var feature = Regressors.Features[column];
        int cause = feature.Variable,
            present = equation.Has(column) ? 1 : 0,
            others = uses[column] - present;
        double weight = feature.PriorWeight * feature.Kind.Rarity,
            odds = cause == equation.Effect ? OwnPast * weight
            : cause >= observed ? (others + (feature.Lag == 0 ? 1 : LaggedLoadings * weight)) / (observed - others)
            : (feature.Lag == 0 ? SameRow : NextRow)
                * weight
                * (equation.TermsFrom[cause] > present ? 1 : Opening / Math.Max(observed - 1, 3));
        return equation.Gain(column) + Math.Log(odds);
    }
}
