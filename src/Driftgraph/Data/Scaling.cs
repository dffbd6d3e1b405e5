namespace Driftgraph.Data;

/// <summary>The link between a variable's own units and standardised ones: raw = Centre + Scale × standardised.</summary>
internal readonly record struct Scaling(double Centre, double Scale)
{
    /// <summary>Fewer values than this cannot give a recording a scale of its own without distorting it.</summary>
    public const int FewestForOwnScale = 20;

    /// <summary>A value this many standard deviations out is in other units, or is a code for a missing one.</summary>
    public const double Implausible = 1e4;

    /// <summary>Whether there are several recordings, and most rows are in those that are too short for a scale of their own.</summary>
    public static bool IsShortPanel(IReadOnlyList<Recording> recordings) =>
        recordings.Count > 1
        && 2 * recordings.Where(each => each.Rows < FewestForOwnScale).Sum(each => each.Rows) > recordings[^1].End;

    /// <summary>
    /// Each recording's scaling. A short one borrows the typical scale of the others, and their centre if it has no value.
    /// In a short panel, or where all have few values, they share one scaling, and their offsets are left to the model.
    /// </summary>
    public static Scaling[] OfEach(double[] values, IReadOnlyList<Recording> recordings, bool aroundMean)
    {
        var own = recordings
            .Select(recording => Array.FindAll(values[recording.Start..recording.End], double.IsFinite))
            .Select(present => (Count: present.Length, Scaling: Of(present, aroundMean)))
            .ToArray();
        Scaling[] sound =
        [
            .. own.Where(each => each.Count >= FewestForOwnScale).Select(each => each.Scaling).OrderBy(s => s.Scale),
        ];
        if (sound.Length == 0 || IsShortPanel(recordings))
        {
            return [.. Enumerable.Repeat(Of(values, aroundMean), own.Length)];
        }

        var typical = new Scaling(sound.Average(each => each.Centre), sound[sound.Length / 2].Scale);
        return Array.ConvertAll(own, each => each.Count >= FewestForOwnScale ? each.Scaling
            : each.Count > 0 ? typical with { Centre = each.Scaling.Centre }
            : typical);
    }

    /// <summary>
    /// The scale is the standard deviation, but the centre is the mean of the middle half. A drifting coefficient multiplies
    /// the cause's distance from its centre, so a centre that a few wild rows had dragged off would pose as a drifting level.
    /// With <paramref name="aroundMean"/> the centre is the mean, as a model without a level needs.
    /// </summary>
    public static Scaling Of(ReadOnlySpan<double> values, bool aroundMean = false)
    {
        double[] present = Array.FindAll(values.ToArray(), double.IsFinite);
        double range = present.Length > 0 ? present.Max() - present.Min() : 0;
        if (range == 0)
        {
            return new Scaling(present.FirstOrDefault(), 1);
        }

        // Squares are taken in units of the range, where they neither overflow nor vanish.
        double mean = present.Average(),
            scale = range * Math.Sqrt(present.Average(value => (value - mean) / range * ((value - mean) / range)));
        if (aroundMean)
        {
            return new Scaling(mean, scale);
        }

        Array.Sort(present);
        return new Scaling(present[(present.Length / 4)..^(present.Length / 4)].Average(), scale);
    }

    public double Standardise(double raw) => (raw - Centre) / Scale;

    public double Restore(double standardised) => Centre + (Scale * standardised);
}
