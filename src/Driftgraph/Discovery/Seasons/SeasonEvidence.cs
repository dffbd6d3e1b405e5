using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Discovery.Seasons;

/// <summary>
/// How far a series repeats with one period, by Whittle's likelihood: each harmonic's power is set against the power around it,
/// so that neither persistence nor a noisy cycle passes for a season.
/// </summary>
/// <param name="Period">The period, in rows.</param>
/// <param name="Orders">The harmonics that are more likely present than not, strongest first.</param>
/// <param name="LogBayesFactor">For the season against none.</param>
internal sealed record SeasonEvidence(double Period, int[] Orders, double LogBayesFactor)
{
    // Enough for a week of hours with three harmonics a day.
    private const int HighestOrder = 24;

    public static SeasonEvidence Of(WaveFit series, double period, int rowsPerRecording)
    {
        var rest = series.Copy();
        int orders = Math.Min(HighestOrder, (int)(period / 2));
        double[] powers = [.. Enumerable.Range(1, orders).Select(order => rest.Remove(order / period))];
        var spectrum = rest.Spectrum();

        // The fit has taken one frequency in each cycle out of the background.
        double left = 1 - Math.Min(0.5, period / rowsPerRecording),
            freedom = left * Math.Min(2 * Periodogram.Neighbours, rowsPerRecording / 2.0);
        (double Presence, double LogOdds) Weigh(double power, int index)
        {
            double height = power * left / (spectrum.Background((index + 1) / period) + NoiseFloor.Least),
                surprisal = freedom * Math.Log(1 + (height / freedom)),
                presence = 0.7 / Math.Sqrt(index + 1);
            return (presence, Math.Log(presence / (1 - presence)) + surprisal - 1 - Math.Log(2 + surprisal));
        }

        var harmonics = powers.Select(Weigh).ToArray();
        return new SeasonEvidence(
            period,
            [
                .. Enumerable
                    .Range(1, orders)
                    .Where(order => harmonics[order - 1].LogOdds > 0)
                    .OrderByDescending(order => harmonics[order - 1].LogOdds),
            ],
            harmonics.Sum(harmonic => Math.Log(1 - harmonic.Presence) + LogSpace.Add(0, harmonic.LogOdds))
        );
    }

    public void RemoveFrom(WaveFit series) => Array.ForEach(Orders, order => series.Remove(order / Period));
}
