using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;
using Driftgraph.Scoring;

namespace Driftgraph.Discovery.Moves;

/// <summary>A structure one move away from a scored one, and a cheap, hopeful guess at the log evidence that the move gains.</summary>
internal readonly record struct Move(Structure To, double Gain)
{
    /// <summary>Whether it leads so far that its neighbours are worth listing even if it loses.</summary>
    public bool IsChallenge { get; init; }
}

/// <summary>The prior's log odds for a term of the variable being explained.</summary>
/// <param name="term">The term.</param>
/// <param name="opensLink">Whether it is the first from its cause.</param>
internal delegate double TermOdds(TermChoice term, bool opensLink);

/// <summary>What the moves of one variable's search may do.</summary>
/// <param name="Columns">The data's columns, which all variables share.</param>
/// <param name="Effect">The variable.</param>
/// <param name="Mask">What is forbidden.</param>
/// <param name="Kept">The terms that every structure has.</param>
/// <param name="Workers">The means of computing, on one thread.</param>
internal sealed record MoveContext(ColumnStore Columns, int Effect, EdgeMask Mask, Structure Kept, Workers Workers)
{
    /// <summary>A move that would lose this many nats is not listed, since no prior that is learned later would make up for it.</summary>
    public const double Hopeless = -7;

    /// <summary>What a drift's parameters cost in the marginal likelihood, in nats, at the least.</summary>
    public const double DriftCost = 1;

    /// <summary>Whether the noise has to stay Gaussian, with a constant variance.</summary>
    public bool PlainNoise { get; init; }

    public MechanismScorer Scorer { get; } = new(Columns, Effect, Workers.Width);

    public ParameterPriors Priors => Scorer.Priors;

    public StandardisedData Data => Columns.Data;

    public LaneWidth Width => Workers.Width;

    public bool Permits(Feature feature) => Mask.Permits(feature, Effect);

    public bool MayDrop(Feature feature) => Kept.KindOf(feature) == TermKind.Absent;

    public FittedStructure Fit(Structure structure, Mechanism mechanism) =>
        new(structure, mechanism, Residuals.Of(new Design(Columns, mechanism), mechanism, Width));

    /// <summary>Fits the structure's terms afresh, under Gaussian noise of constant variance.</summary>
    public FittedStructure FitPlain(Structure structure)
    {
        var plain = structure.WithPlainNoise();
        return Fit(plain, Scorer.Score(plain).Mechanism);
    }
}

/// <summary>Where moves start from: a structure, its most probable numbers, and what they leave unexplained.</summary>
internal sealed record FittedStructure(Structure Structure, Mechanism Mechanism, Residuals Residuals);
