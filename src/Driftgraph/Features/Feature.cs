using System.Runtime.CompilerServices;

namespace Driftgraph.Features;

/// <summary>
/// What a coefficient multiplies: a function of the clock and of one variable's standardised values, from
/// <paramref name="Lag"/> to <see cref="LastLag"/> rows back. Filters, searches, forecasts and files know no more of a
/// feature than is declared here, so a new kind is one subtype and its entry in <see cref="FeatureKinds.All"/>.
/// </summary>
/// <param name="Variable">The cause, or <see cref="NoVariable"/>.</param>
/// <param name="Lag">The most recent row that it reads.</param>
internal abstract record Feature(int Variable, int Lag) : IComparable<Feature>
{
    public const int NoVariable = -1;

    public static Feature Level { get; } = new Intercept();

    public abstract FeatureKind Kind { get; }

    /// <summary>The oldest row that it reads.</summary>
    public virtual int LastLag => Lag;

    /// <summary>The numbers that tell it from others of its kind, cause and lag.</summary>
    public virtual double[] Shape => [];

    /// <summary>Whether <see cref="Slope"/> is the same at all values.</summary>
    public virtual bool IsLinear => true;

    /// <summary>Its prior odds beside those of a single row at lag 1, before its kind's <see cref="FeatureKind.Rarity"/>.</summary>
    public virtual double PriorWeight => Lag == 0 ? 1 : 1 / (Lag * Math.Sqrt(Lag));

    /// <summary>Features that name the same leader drift by one law.</summary>
    public virtual Feature DriftLeader => this;

    /// <summary>The period of the season that it belongs to, if any.</summary>
    public virtual double? Season => null;

    public bool IsLevel => this is Intercept;

    public bool HasCause => Variable != NoVariable;

    /// <summary>Whether it reads a variable in the same row, and so is bound by acyclicity.</summary>
    public bool IsInstantaneous => Lag == 0 && HasCause;

    /// <summary>How many rows it reads.</summary>
    public int Width => HasCause ? LastLag - Lag + 1 : 0;

    /// <param name="rows">The <see cref="Width"/> values that it reads, oldest first.</param>
    /// <param name="clock">The row's <see cref="TimeAxis.Clock"/>.</param>
    public abstract double Value(ReadOnlySpan<double> rows, double clock);

    /// <summary>The derivative of <see cref="Value"/> as all the rows rise together. Each row has an equal share in it.</summary>
    public virtual double Slope(ReadOnlySpan<double> rows) => 1;

    /// <summary>The values at consecutive rows, the first of which reads the start of <paramref name="series"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual void Fill(ReadOnlySpan<double> series, ReadOnlySpan<double> clock, Span<double> values)
    {
        // A season of whole rows repeats what it was a period ago.
        int period = Season is { } season && double.IsInteger(season) ? (int)Math.Min(season, int.MaxValue) : int.MaxValue;
        for (int row = 0, width = Width; row < values.Length; row++)
        {
            values[row] =
                row >= period && clock[row] - clock[row - period] == period
                    ? values[row - period]
                    : Value(width > 0 ? series.Slice(row, width) : [], clock[row]);
        }
    }

    /// <summary>The level first, then what else has no cause, and then by cause and lag.</summary>
    public int CompareTo(Feature? other) =>
        Variable != other!.Variable ? Variable - other.Variable
        : Lag != other.Lag ? Lag - other.Lag
        : Kind != other.Kind ? Kind.Index - other.Kind.Index
        : Shape.AsSpan().SequenceCompareTo(other.Shape);

    public sealed override string ToString() => $"{Kind.Name}({string.Join(", ", [Variable, Lag, .. Shape])})";
}
