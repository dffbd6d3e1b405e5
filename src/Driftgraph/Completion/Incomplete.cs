using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Completion;

/// <summary>What a chain is to complete.</summary>
/// <param name="Start">The data, with first values for every series that is drawn.</param>
/// <param name="Offers">What each variable's equation is made of.</param>
/// <param name="Sensors">The sensors, in the order of their variables.</param>
internal sealed record Incomplete(StandardisedData Start, Offer[] Offers, Sensor[] Sensors)
{
    // Fewer effects than this make a hidden series part of one variable's own noise.
    private const int FewestEffects = 2;

    public int Hidden => Start.Variables - Start.Observed;

    /// <summary>Runs a chain, and drops the hidden causes that it leaves without enough effects. Null if that leaves nothing to draw.</summary>
    public Completed? Complete(int sweeps, RandomStream random, CancellationToken cancellation)
    {
        // New hidden causes get the first claim on what is shared within a row. Edges would leave them nothing to grow on.
        bool areNew = Hidden > 0 && Offers.All(offer => offer.Start.Length == 0);
        var chain = new CompletionChain(this, random);
        var tally = chain.Explore(sweeps, withoutEdges: areNew ? sweeps / 3 : 0, cancellation);
        var typical = tally.TypicalGraph(Start.Observed);

        int Effects(int cause) => typical[..Start.Observed].Count(own => own.Exists(feature => feature.Variable == cause));
        var hidden = Enumerable.Range(Start.Observed, Hidden).Where(v => Effects(v) >= FewestEffects);
        int[] kept = [.. Enumerable.Range(0, Start.Observed), .. hidden.OrderByDescending(Effects)];
        var next = this with
        {
            Start = Start.Completed([.. kept.Select(v => chain.Latent.Contains(v) ? chain.Values[v] : null)]),
            Offers = [.. kept.Select(v => (Offers[v] with { Start = [.. typical[v]] }).Among(kept))],
        };
        return next.Hidden + Sensors.Length == 0 ? null : new Completed(next, tally.Opinion(), sweeps / 8, random, cancellation);
    }
}
