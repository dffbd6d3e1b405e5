using System.Collections.ObjectModel;
using Driftgraph.Features;

namespace Driftgraph;

/// <summary>What causes what, and how sure that is. The lag-0 edges are acyclic.</summary>
public sealed record CausalGraph
{
    internal CausalGraph() { }

    /// <summary>The variables, in the table's order.</summary>
    public IReadOnlyList<VariableEstimate> Variables { get; internal init; } = [];

    /// <summary>The number of rows that the graph was found from.</summary>
    public int Rows { get; internal init; }

    /// <summary>The longest lag that was looked at.</summary>
    public int Lags { get; internal init; }

    /// <summary>
    /// Each pair of different variables that may be cause and effect, at any lag: the chosen links first, and each group
    /// likeliest first. Pairs with next to no probability are left out.
    /// </summary>
    public IReadOnlyList<LinkEstimate> Links => LinkEstimate.AllOf(this);

    /// <summary>The chosen edges, each variable's own lags included.</summary>
    public IReadOnlyList<EdgeEstimate> Edges { get; internal init; } = [];

    /// <summary>Edges that were not chosen but have a probability of 0.05 or more.</summary>
    public IReadOnlyList<EdgeEstimate> OtherEdges { get; internal init; } = [];

    /// <summary>Pairs that surely belong together, though neither is firmly the cause of the other.</summary>
    public IReadOnlyList<Association> Associations { get; internal init; } = [];

    /// <summary>Series that were not recorded, yet drive several variables. They are in no edge or link.</summary>
    public IReadOnlyList<HiddenCause> HiddenCauses { get; internal init; } = [];

    /// <summary>What happened to many variables at once, and so is no evidence of a link between them.</summary>
    public IReadOnlyList<SharedEvent> SharedEvents { get; internal init; } = [];

    /// <summary>How the edges' probabilities were found.</summary>
    public ProbabilityKind Probabilities { get; internal init; }

    /// <summary>Reasons for caution, each naming a variable or an edge and what to do.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// How the parameters moved under <see cref="FitMethod.Saem"/>; empty otherwise. A model file does not keep them.
    /// </summary>
    internal IReadOnlyList<ParameterTrace> Traces { get; init; } = [];

    /// <summary>What the posterior says of whole links. Without it, a link is as probable as its likeliest edge.</summary>
    internal IReadOnlyDictionary<(string Cause, string Effect), double> LinkProbabilities { get; init; } =
        ReadOnlyDictionary<(string, string), double>.Empty;

    /// <summary>What the direction of each chosen link rests on, where the method says.</summary>
    internal IReadOnlyDictionary<(string Cause, string Effect), DirectionBasis> Bases { get; init; } =
        ReadOnlyDictionary<(string, string), DirectionBasis>.Empty;

    /// <summary>The chosen edges, one to a line.</summary>
    public override string ToString() => string.Join('\n', Edges.Select(estimate => estimate.Edge));
}

/// <summary>How the probabilities of a <see cref="CausalGraph"/> were found.</summary>
public enum ProbabilityKind
{
    /// <summary>The method gives none.</summary>
    None,

    /// <summary>Summed over every acyclic graph, under a prior that makes every causal order equally likely.</summary>
    Exact,

    /// <summary>Averaged over sampled causal orders and each variable's plausible causes.</summary>
    Approximate,
}

/// <summary>An edge and the evidence for it.</summary>
public sealed record EdgeEstimate
{
    internal EdgeEstimate(Edge edge) => (Edge, LastLag) = (edge, edge.Lag);

    /// <summary>Cause, effect and lag.</summary>
    public Edge Edge { get; }

    /// <summary>The longest lag at which it acts. Where that is beyond its first, its strength is the sum over these lags.</summary>
    public int LastLag { get; internal init; }

    /// <summary>Whether its strength depends on the cause's value.</summary>
    public bool Bent { get; internal init; }

    /// <summary>The posterior probability of the edge; null where the method gives none.</summary>
    public double? Probability { get; internal init; }

    /// <summary>Whether its strength changes over time.</summary>
    public bool Drifting { get; internal init; }

    /// <summary>
    /// The probability that its strength changes, given that the edge exists; null where the method gives none.
    /// </summary>
    public double? DriftProbability { get; internal init; }

    /// <summary>Whether the data cannot tell this edge from its reverse. Only a link that acts at lag 0 has such edges.</summary>
    public bool DirectionUncertain { get; internal init; }

    /// <summary>An edge with the shape that its features give it.</summary>
    internal static EdgeEstimate Of(Edge edge, IEnumerable<Feature> features) =>
        new(edge) { LastLag = features.Max(feature => feature.LastLag), Bent = features.Any(feature => !feature.IsLinear) };
}

/// <summary>What was found about a variable apart from its causes.</summary>
public sealed record VariableEstimate
{
    internal VariableEstimate(string name) => Name = name;

    /// <summary>The variable's name.</summary>
    public string Name { get; }

    /// <summary>Whether the variance of its noise changes over time.</summary>
    public bool DriftingVariance { get; internal init; }

    /// <summary>Whether its level changes over time.</summary>
    public bool DriftingLevel { get; internal init; }

    /// <summary>Whether its noise is skewed, heavy-tailed or light-tailed.</summary>
    public bool NonGaussian { get; internal init; }

    /// <summary>The scale on which it is modelled.</summary>
    public ScaleKind Scale { get; internal init; }

    /// <summary>How it is recorded.</summary>
    public ReadingKind Reading { get; internal init; }

    /// <summary>The share of its variance that is an error of measurement; zero if none was found.</summary>
    public double SensorNoise { get; internal init; }

    /// <summary>Its seasons, shortest first.</summary>
    public IReadOnlyList<SeasonEstimate> Seasons { get; internal init; } = new ValueList<SeasonEstimate>([]);
}

/// <summary>A pattern that a variable repeats.</summary>
public sealed record SeasonEstimate
{
    internal SeasonEstimate(double period, string? cycle, bool drifting) => (Period, Cycle, Drifting) = (period, cycle, drifting);

    /// <summary>Its length in rows, which need not be whole.</summary>
    public double Period { get; }

    /// <summary><c>day</c>, <c>week</c> or <c>year</c>; null if it is none of the calendar's.</summary>
    public string? Cycle { get; }

    /// <summary>Whether the pattern changes slowly.</summary>
    public bool Drifting { get; }
}
