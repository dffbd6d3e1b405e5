using System.Runtime.InteropServices;
using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Scoring;

namespace Driftgraph.Completion;

/// <summary>How often a chain's equations had each term and each link.</summary>
internal sealed class TermTally(int variables)
{
    private readonly Dictionary<(int Effect, Feature Feature), int> terms = [];
    private readonly int[,] links = new int[variables, variables];
    private int sweeps;

    public void Add(Equation[] equations)
    {
        sweeps++;
        foreach (var equation in equations)
        {
            foreach (var feature in equation.Features)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(terms, (equation.Effect, feature), out _)++;
            }

            for (int cause = 0; cause < variables; cause++)
            {
                links[cause, equation.Effect] += Math.Sign(equation.TermsFrom[cause]);
            }
        }
    }

    /// <summary>Each link in two forms, with and without lag 0. Both have the later terms that it mostly had.</summary>
    public Opinion Opinion()
    {
        IEnumerable<LinkForm> Forms(int cause, int effect, IEnumerable<Feature> seen)
        {
            double link = (double)links[cause, effect] / sweeps,
                sameRow = Share(effect, new Lagged(cause, 0));
            Feature[] later = [.. seen.Where(feature => feature.Lag > 0).OrderByDescending(feature => Share(effect, feature))],
                usual = Array.FindAll(later, feature => Share(effect, feature) > link / 2);
            yield return new LinkForm(effect, usual.Prepend(new Lagged(cause, 0)), sameRow);
            if (later.Length > 0)
            {
                yield return new LinkForm(effect, usual.Union(later[..1]), link - sameRow);
            }
        }

        return new(
            terms
                .Keys.Where(term => term.Feature.HasCause)
                .GroupBy(term => (Cause: term.Feature.Variable, term.Effect), term => term.Feature)
                .SelectMany(link => Forms(link.Key.Cause, link.Key.Effect, link))
        );
    }

    /// <summary>
    /// By variable, the terms of a typical sweep: those that it had more often than not. Two lags of one link can take turns, so
    /// each needs only a third of the sweeps. A pair that was mostly joined within a row gets its commoner edge, unless that would
    /// close a cycle.
    /// </summary>
    public List<Feature>[] TypicalGraph(int observed)
    {
        List<Feature>[] graph = [.. Enumerable.Range(0, variables).Select(_ => new List<Feature>())];
        IEnumerable<int> Parents(int v) => graph[v].Where(feature => feature.IsInstantaneous).Select(feature => feature.Variable);
        foreach (var (effect, feature) in terms.OrderByDescending(term => term.Value).Select(term => term.Key))
        {
            var (cause, share) = (feature.Variable, Share(effect, feature));
            bool isTypical = feature.IsInstantaneous
                ? share + Share(cause, new Lagged(effect, 0)) > 0.5 && !Acyclic.Descends(cause, effect, Parents)
                : share > 0.5 || (3 * share > 1 && cause < observed && 2 * links[cause, effect] > sweeps);
            if (isTypical)
            {
                graph[effect].Add(feature);
            }
        }

        return graph;
    }

    private double Share(int effect, Feature feature) => (double)terms.GetValueOrDefault((effect, feature)) / sweeps;
}
