using Driftgraph.Features;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Weighing;

/// <summary>Says what each link's direction rests on, and which pairs move together with no firm one.</summary>
/// <param name="data">The data.</param>
/// <param name="structures">The chosen graph.</param>
/// <param name="mask">The user's knowledge.</param>
/// <param name="opinion">What all the accounts together say.</param>
internal sealed class Directions(StandardisedData data, Structure[] structures, EdgeMask mask, Opinion opinion)
{
    private const double Sure = 0.9;

    // A pair that is surely related, and whose link has a probability between this and its complement, may share a cause instead.
    private const double Doubtful = 0.2;

    public CausalGraph Annotate(CausalGraph graph, Workers workers)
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
                .Where(pair => opinion.Related(pair.A, pair.B) >= Sure),
        ];
        var kinds = related
            .Zip(workers.Map(related.Length, pair => KindOf(related[pair].A, related[pair].B, firm)))
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First, pair => pair.Second!.Value);
        bool IsOpen(int a, int b) => kinds.ContainsKey(InTableOrder(a, b));

        (int Cause, int Effect)[] directed = [.. firm.Where(link => !IsOpen(link.Cause, link.Effect))];
        return graph with
        {
            Edges =
            [
                .. graph.Edges.Select(estimate =>
                    estimate.Edge.Lag == 0 && IsOpen(variables[estimate.Edge.Cause], variables[estimate.Edge.Effect])
                        ? estimate with
                        {
                            DirectionUncertain = true,
                        }
                        : estimate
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

    /// <summary>Null if a pair that is surely related has a firm direction, or surely no link.</summary>
    private AssociationKind? KindOf(int a, int b, HashSet<(int, int)> firm)
    {
        var (cause, effect) = ActsAtOnce(b, a) ? (b, a) : (a, b);
        bool isAnswered = ActsAtOnce(cause, effect) && structures[cause].FeaturesOf(effect).Length > 0 && !IsKnown(cause, effect);
        return isAnswered && new PairModel(data, structures, cause, effect).MayBeSimultaneous() ? AssociationKind.Feedback
            : firm.Contains((a, b)) || firm.Contains((b, a)) ? null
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
        var terms = Array.FindAll(structures[effect].Terms, term => term.Feature.Variable == cause);
        bool IsShaped(int v) => structures[v].NoiseComponents > 1 || !data.ReadingOf(v).IsExact;
        return IsKnown(cause, effect) ? DirectionBasis.Knowledge
            : !ActsAtOnce(cause, effect) ? DirectionBasis.TimeOrder
            : new PairModel(data, structures, cause, effect).IsOriented()
                ? (terms[^1].Feature.Lag > 0 ? DirectionBasis.TimeOrder : DirectionBasis.Collider)
            : terms.Any(term => term.Drifts) ? DirectionBasis.Drift
            : terms.Any(term => !term.Feature.IsLinear) ? DirectionBasis.Curve
            : IsShaped(cause) || IsShaped(effect) ? DirectionBasis.NoiseShape
            : structures[cause].Volatile || structures[effect].Volatile ? DirectionBasis.Drift
            : DirectionBasis.Collider;
    }
}
