using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Weighing;

/// <summary>Says what each link's direction rests on, and which pairs move together with no firm one.</summary>
/// <param name="data">The data.</param>
/// <param name="chosen">The chosen graph.</param>
/// <param name="mask">The user's knowledge.</param>
/// <param name="opinion">What all the accounts together say.</param>
/// <param name="workers">The means of computing.</param>
internal sealed class Directions(StandardisedData data, ScoredStructure[] chosen, EdgeMask mask, Opinion opinion, Workers workers)
{
    private const double Sure = 0.9;

    // A pair that is surely related, and whose link has a probability between this and its complement, may share a cause instead.
    private const double Doubtful = 0.2;

    private readonly Structure[] structures = Array.ConvertAll(chosen, scored => scored.Structure);

    /// <summary>Whether the search came to rest. If not, any rival that is fitted afresh would seem to beat its graph.</summary>
    public bool IsSettled { get; init; } = true;

    public CausalGraph Annotate(CausalGraph graph)
    {
        var variables = data.Names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        (int Cause, int Effect) Numbers(string cause, string effect) => (variables[cause], variables[effect]);
        var firm = graph
            .Links.Where(link => link is { Chosen: true, DirectionUncertain: false })
            .Select(link => Numbers(link.Cause, link.Effect))
            .ToHashSet();

        (int A, int B)[] related =
        [
            .. opinion
                .Forms.Select(link => link.Key)
                .Select(link => InTableOrder(link.Cause, link.Effect))
                .Distinct()
                .Where(pair => opinion.Related(pair.A, pair.B) > 0.5),
        ];
        var kinds = related
            .Zip(workers.Map(related.Length, pair => KindOf(related[pair].A, related[pair].B, firm)))
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First, pair => pair.Second!.Value);

        // The lags that go with an edge of open direction would turn with it. Those of feedback stand either way.
        bool IsInDoubt(Edge edge) =>
            Numbers(edge.Cause, edge.Effect) is var (cause, effect)
            && kinds.TryGetValue(InTableOrder(cause, effect), out var kind)
            && (edge.Lag == 0 || (kind != AssociationKind.Feedback && ActsAtOnce(cause, effect)));

        (int Cause, int Effect)[] directed = [.. firm.Where(link => !kinds.ContainsKey(InTableOrder(link.Cause, link.Effect)))];
        return graph with
        {
            Edges =
            [
                .. graph.Edges.Select(estimate =>
                    IsInDoubt(estimate.Edge) ? estimate with { DirectionUncertain = true } : estimate
                ),
            ],
            Associations =
            [
                .. kinds
                    .OrderBy(pair => (data.TableColumns[pair.Key.A], data.TableColumns[pair.Key.B]))
                    .Select(pair => new Association(
                        data.Names[pair.Key.A],
                        data.Names[pair.Key.B],
                        Math.Round(opinion.Related(pair.Key.A, pair.Key.B), 4),
                        pair.Value
                    )),
            ],
            Bases = directed
                .Select(link => (data.Names[link.Cause], data.Names[link.Effect]))
                .Zip(workers.Map(directed.Length, link => BasisOf(directed[link].Cause, directed[link].Effect)))
                .ToDictionary(),
        };
    }

    private (int A, int B) InTableOrder(int a, int b) => data.TableColumns[a] < data.TableColumns[b] ? (a, b) : (b, a);

    private bool ActsAtOnce(int cause, int effect) => structures[effect].Parents().Contains(cause);

    private bool IsKnown(int cause, int effect) =>
        structures[effect].FeaturesOf(cause).Any(feature => mask.Requires(feature, effect))
        || (ActsAtOnce(cause, effect) && !mask.Permits(new Lagged(effect, 0), cause));

    /// <summary>Null unless a pair has feedback, or is surely related and may have a link, but no firm one.</summary>
    private AssociationKind? KindOf(int a, int b, HashSet<(int, int)> firm)
    {
        bool IsFree(int cause, int effect) => mask.Permits(new Lagged(cause, 0), effect) && !IsKnown(cause, effect);
        return IsSettled
            && IsFree(a, b)
            && IsFree(b, a)
            && Feedback.IsLikelier(data, chosen, Math.Min(a, b), Math.Max(a, b), workers.Width)
                ? AssociationKind.Feedback
            : firm.Contains((a, b)) || firm.Contains((b, a)) || opinion.Related(a, b) < Sure ? null
            : opinion.Adjacent(a, b) switch
            {
                < Doubtful => null,
                < 1 - Doubtful => AssociationKind.LinkOrSharedCause,
                _ => AssociationKind.OpenDirection,
            };
    }

    /// <summary>The least that has to be assumed to tell a link from its reverse.</summary>
    private DirectionBasis BasisOf(int cause, int effect)
    {
        var terms = structures[effect].TermsOf(cause);
        bool IsShaped(int v) => structures[v].NoiseComponents > 1 || !data.ReadingOf(v).IsExact;
        return IsKnown(cause, effect) ? DirectionBasis.Knowledge
            : !ActsAtOnce(cause, effect) ? DirectionBasis.TimeOrder
            : IsOrientedByOtherCauses(cause, effect)
                ? (terms[^1].Feature.Lag > 0 ? DirectionBasis.TimeOrder : DirectionBasis.Collider)
            : terms.Any(term => term.Drifts) ? DirectionBasis.Drift
            : terms.Any(term => !term.Feature.IsLinear) ? DirectionBasis.Curve
            : IsShaped(cause) || IsShaped(effect) ? DirectionBasis.NoiseShape
            : structures[cause].Volatile || structures[effect].Volatile ? DirectionBasis.Drift
            : DirectionBasis.Collider;
    }

    /// <summary>Whether a lag-0 edge fits clearly better than its reverse even by least squares.</summary>
    private bool IsOrientedByOtherCauses(int cause, int effect)
    {
        const double Clearly = 3;
        double Loss(int end, int other, bool hasEdge)
        {
            var features = structures[end]
                .Without(feature => feature.Variable == other && feature.Lag == 0)
                .Terms.Skip(1)
                .Select(term => term.Feature);
            double[][] columns =
            [
                .. (hasEdge ? features.Append(new Lagged(other, 0)) : features).Select(feature =>
                    FeatureColumn.Of(feature, data).Values
                ),
            ];
            return 0.5 * data.Rows * Math.Log(LeastSquares.Fit(data.Response(end), columns).SumOfSquares + NoiseFloor.Least);
        }

        return Loss(cause, effect, hasEdge: false) + Loss(effect, cause, hasEdge: true) + Clearly
            < Loss(cause, effect, hasEdge: true) + Loss(effect, cause, hasEdge: false);
    }
}
