using CsCheck;
using Driftgraph.Discovery.Search;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Discovery;

public class OrderSearchTests
{
    [Fact]
    public void Sums_over_subsets_equal_an_enumeration_of_every_graph() => Seeded.Sample(Gen.Int, 8, seed =>
        {
            var families = RandomFamilies(4, seed, spread: 3);
            Family[][] graphs =
            [
                .. families
                    .Aggregate<Family[], IEnumerable<Family[]>>(
                        [
                            [],
                        ],
                        (so, own) => so.SelectMany(graph => own.Select(f => (Family[])[.. graph, f]))
                    )
                    .Where(graph => Acyclic.Order(4, effect => graph[effect].Parents) is not null),
            ];
            Assert.Equal(543, graphs.Length);

            // A graph's prior is the number of orders that permit it.
            double[] weights = Array.ConvertAll(graphs, graph =>
                Orders([0, 1, 2, 3]).Count(order => Permits(order, graph)) * Math.Exp(graph.Sum(f => f.LogWeight))
            );
            var posterior = SubsetSums.Solve(families);

            Assert.Equal(graphs.MaxBy(graph => graph.Sum(family => family.LogWeight)), posterior.Best);
            Assert.All(families.Index(), own =>
                Assert.All(own.Item.Index(), family =>
                    Assert.Equal(
                        weights.Where((_, g) => graphs[g][own.Index] == family.Item).Sum() / weights.Sum(),
                        posterior.Probabilities[own.Index][family.Index],
                        1e-10
                    )
                )
            );
        });

    [Fact]
    public void Sampled_orders_give_nearly_the_exact_posterior_and_its_best_graph() => Seeded.Sample(Gen.Int, 6, seed =>
        {
            var families = RandomFamilies(6, seed, spread: 1.5);
            var exact = SubsetSums.Solve(families);

            var (sampled, order) = OrderSampler.Sample(
                families,
                [0, 1, 2, 3, 4, 5],
                seed,
                round: 0,
                new Workers(2, CancellationToken.None)
            );

            static double Edge(GraphPosterior posterior, int cause, int effect) =>
                posterior
                    .Families[effect]
                    .Select((family, f) => family.Parents.Contains(cause) ? posterior.Probabilities[effect][f] : 0)
                    .Sum();
            Assert.All(Enumerable.Range(0, 36), pair =>
                Assert.Equal(Edge(exact, pair / 6, pair % 6), Edge(sampled, pair / 6, pair % 6), 0.12)
            );
            Assert.True(Permits(order, sampled.Best));
            Assert.Equal(exact.Best.Sum(family => family.LogWeight), sampled.Best.Sum(family => family.LogWeight), 1e-9);
        });

    private static Family[][] RandomFamilies(int variables, int seed, double spread)
    {
        var random = Systems.Random(seed);
        return
        [
            .. Enumerable
                .Range(0, variables)
                .Select(effect =>
                    Enumerable
                        .Range(0, 1 << variables)
                        .Where(set => (set >> effect & 1) == 0)
                        .Select(set => new Family(
                            [.. SubsetSums.Members(set)],
                            (spread * random.NextNormal()) - int.PopCount(set),
                            []
                        ))
                        .ToArray()
                ),
        ];
    }

    private static IEnumerable<int[]> Orders(int[] items) =>
        items.Length == 0
            ?
            [
                [],
            ]
            : items.SelectMany(first => Orders([.. items.Except([first])]).Select(rest => (int[])[first, .. rest]));

    private static bool Permits(int[] order, Family[] graph) =>
        order.Index().All(place => graph[place.Item].Parents.All(order[..place.Index].Contains));
}
