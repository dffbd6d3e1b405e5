namespace Driftgraph.Data;

/// <summary>
/// A stand-in for a cause that was not observed: its forecast from its own past, and that forecast's standard deviation
/// (its <em>doubt</em>). It never looks ahead, so a variable's stand-in cannot leak the value that its own lag predicts.
/// </summary>
/// <param name="Persistence">The standardised variable's correlation with its previous row.</param>
/// <param name="Value">The latest row's value or stand-in.</param>
/// <param name="Variance">The variance of <paramref name="Value"/>: zero if it was observed.</param>
/// <param name="SurpriseVariance">A moving average of recent squared forecast errors.</param>
internal readonly record struct GapFiller(double Persistence, double Value, double Variance, double SurpriseVariance)
{
    private const double Memory = 0.9;

    public double Doubt => Math.Sqrt(Variance);

    /// <summary>Before any row is seen, the stand-in is the long-run distribution.</summary>
    public static GapFiller Start(double persistence) => new(persistence, 0, 1, 1 - (persistence * persistence));

    public GapFiller Next(double observed)
    {
        double forecast = Persistence * Value,
            inherited = Persistence * Persistence * Variance;
        if (double.IsNaN(observed))
        {
            // Over a long gap the recent past says ever less about the size of surprises.
            double longRun = 1 - (Persistence * Persistence);
            return new(Persistence, forecast, inherited + SurpriseVariance, double.Lerp(longRun, SurpriseVariance, Memory));
        }

        double surprise = Variance > 0 ? SurpriseVariance : (observed - forecast) * (observed - forecast);
        return new(Persistence, observed, 0, double.Lerp(surprise, SurpriseVariance, Memory));
    }
}
