using Driftgraph.Numerics;

namespace Driftgraph.Completion;

/// <summary>How a variable's recorded figures bear on its values, where those are not the same. A new kind is one subtype.</summary>
internal abstract class Sensor(int variable)
{
    public int Variable => variable;

    /// <summary>What the figures say of the values, once any numbers of the sensor's own have been drawn given them.</summary>
    public abstract Constraint Read(double[] values, RandomStream random);

    /// <summary>The log density of the figures given the values, with the sensor's own numbers integrated out.</summary>
    public abstract double LogEvidence(double[] values);
}
