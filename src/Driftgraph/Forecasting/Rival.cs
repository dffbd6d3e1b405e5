using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Driftgraph.Features;
using Driftgraph.Filtering;
using Driftgraph.Models;
using Driftgraph.Numerics;

namespace Driftgraph.Forecasting;

/// <summary>One of a variable's mechanisms, what its filter believes of the next row, and all that its futures share.</summary>
internal sealed class Rival
{
    private readonly (int State, Feature Feature)[] causal;

    // The loadings of the terms without a cause, by reading of the clock. A season's are dear, and the same in every future.
    private readonly ConcurrentDictionary<double, double[]> timed = new();

    public Rival(Mechanism mechanism, FilterState belief)
    {
        (Mechanism, Belief, Space) = (mechanism, belief, StateSpace.OfCoefficients(mechanism));
        (CoefficientRoot, VolatilityRoot) = (belief.Coefficients.Covariance.Factor(), belief.Volatility.Covariance.Factor());
        causal = [.. Space.Blocks.Where(block => FeatureOf(block).HasCause).Select(block => (block.Start, FeatureOf(block)))];
        LevelDrift = Space.Blocks.Find(block => block.Part == Part.Drift && FeatureOf(block).IsLevel);
        LevelVariance = belief.Coefficients.Project(Loadings(feature => feature.IsLevel ? 1 : 0)).Variance;
    }

    public Mechanism Mechanism { get; }

    public FilterState Belief { get; }

    public StateSpace Space { get; }

    public Cholesky CoefficientRoot { get; }

    public Cholesky VolatilityRoot { get; }

    /// <summary>The states of the level's drift, if it has one.</summary>
    public StateBlock? LevelDrift { get; }

    public double LevelVariance { get; }

    public Feature FeatureOf(StateBlock block) => Mechanism.Terms[block.Term].Feature;

    /// <summary>The mean and variance of the sum of the terms.</summary>
    public (double Mean, double Variance) Predict(Window window)
    {
        Span<double> loadings = stackalloc double[Space.Size];
        Fill(loadings, window);
        return Belief.Coefficients.Project(loadings, window.Doubts(Mechanism, Space));
    }

    /// <summary>Sets what each state multiplies in a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Span<double> loadings, Window window)
    {
        timed.GetOrAdd(window.Clock, static (clock, rival) => rival.LoadingsAt(clock), this).CopyTo(loadings);
        foreach (var (state, feature) in causal)
        {
            loadings[state] = window[feature];
        }
    }

    private double[] LoadingsAt(double clock) => Loadings(feature => feature.HasCause ? 0 : feature.Value([], clock));

    private double[] Loadings(Func<Feature, double> valueOf)
    {
        double[] loadings = new double[Space.Size];
        Space.Blocks.ForEach(block => loadings[block.Start] = valueOf(FeatureOf(block)));
        return loadings;
    }
}
