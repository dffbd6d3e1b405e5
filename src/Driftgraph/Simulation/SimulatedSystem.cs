using Driftgraph.Simulation;

namespace Driftgraph;

/// <summary>Simulated data and the truth behind it, all in the data's units.</summary>
public sealed class SimulatedSystem
{
    internal SimulatedSystem(Simulated system)
    {
        Table = system.Table;
        Edges = Array.ConvertAll(system.Coefficients, truth => truth.Edge);
        Coefficients = system.Coefficients.ToDictionary(truth => truth.Edge, IReadOnlyList<double> (truth) => truth.Path);
        Volatilities = Table.Names.Zip(system.Deviations, (name, path) => (name, (IReadOnlyList<double>)path)).ToDictionary();
    }

    /// <summary>The data.</summary>
    public SeriesTable Table { get; }

    /// <summary>The true edges, own lags included, in the order of their effects.</summary>
    public IReadOnlyList<Edge> Edges { get; }

    /// <summary>Each edge's true coefficient, by row.</summary>
    public IReadOnlyDictionary<Edge, IReadOnlyList<double>> Coefficients { get; }

    /// <summary>The true standard deviation of each variable's noise, by row.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Volatilities { get; }
}
