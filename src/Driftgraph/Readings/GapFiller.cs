using Driftgraph.Numerics;

namespace Driftgraph.Readings;

/// <summary>
/// A stand-in for a cause that was not observed: its forecast from its own past, and that forecast's standard deviation
/// (its <em>doubt</em>). It never looks ahead, so a variable's stand-in cannot leak the value that its own lag predicts.
/// </summary>
/// <param name="Persistence">The standardised variable's correlation with its previous row.</param>
/// <param name="Value">The latest row's value or stand-in.</param>
/// <param name="Variance">The variance of <paramref name="Value"/>: zero if it was observed.</param>
/// <param name="SurpriseVariance">A moving average of recent squared forecast errors.</param>
/// <param name="Steady">
/// Whether those errors are Gaussian and of constant size. If not, the doubt follows their recent size and has heavy tails.
/// </param>
internal readonly record struct GapFiller(double Persistence, double Value, double Variance, double SurpriseVariance, bool Steady)
{
    private const double Memory = 0.9;

    public double Doubt => Math.Sqrt(Variance);

    /// <summary>The doubt of a mean of so many stand-ins, over their mean doubt. They err together only while memory lasts.</summary>
    public static double Coherence(double persistence, int rows) =>
        1 / Math.Sqrt(1 + ((rows - 1) * (1 - Math.Max(persistence, 0)) / (1 + Math.Max(persistence, 0))));

    /// <summary>Before any row is seen, the stand-in is the long-run distribution.</summary>
    public static GapFiller Start(double persistence, bool steady) =>
        new(persistence, 0, 1, 1 - (persistence * persistence), steady);

    /// <summary>
    /// The start for a series, steady if that predicts it better. Only graphs in which the series is a cause pay for a poor
    /// stand-in, so a needless heavy tail would turn its edges around.
    /// </summary>
    public static GapFiller StartFor(double[] series, double persistence)
    {
        GapFiller steady = Start(persistence, steady: true),
            wild = Start(persistence, steady: false);
        double advantage = 0;
        foreach (double value in series)
        {
            if (!double.IsNaN(value) && wild.Variance == 0)
            {
                double error = value - (persistence * wild.Value),
                    density = 0;
                for (int k = 0; k < Quadrature.DoubtFactors.Length; k++)
                {
                    double variance = Quadrature.DoubtFactors[k] * (wild.SurpriseVariance + NoiseFloor.Least);
                    density += Quadrature.DoubtWeights[k] * Math.Exp(LogSpace.NormalDensity(error, 0, variance));
                }

                advantage += LogSpace.NormalDensity(error, 0, steady.SurpriseVariance) - Math.Log(density + 1e-20);
            }

            wild = wild.Next(value);
        }

        return Start(persistence, steady: advantage > 0);
    }

    public GapFiller Next(double observed)
    {
        double forecast = Persistence * Value;
        if (double.IsNaN(observed))
        {
            // Over a long gap the recent past says ever less about the size of surprises.
            double longRun = 1 - (Persistence * Persistence);
            return this with
            {
                Value = forecast,
                Variance = (Persistence * Persistence * Variance) + SurpriseVariance,
                SurpriseVariance = double.Lerp(longRun, SurpriseVariance, Memory),
            };
        }

        double surprise = Steady || Variance > 0 ? SurpriseVariance : (observed - forecast) * (observed - forecast);
        return this with { Value = observed, Variance = 0, SurpriseVariance = double.Lerp(surprise, SurpriseVariance, Memory) };
    }
}
