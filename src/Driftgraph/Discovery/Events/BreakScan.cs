using Driftgraph.Discovery.Moves;
using Driftgraph.Numerics;

namespace Driftgraph.Discovery.Events;

/// <summary>A row from which levels may have shifted, and by variable the log Bayes factor of a step there in either view.</summary>
internal sealed record BreakCandidate(int Row, double[] Marginal, double[] Partial);

/// <summary>Finds the rows at which steps most improve a <see cref="DenseFit"/> of one recording, one at a time.</summary>
/// <param name="fit">The fit without steps.</param>
/// <param name="witnesses">The variables that can show a break.</param>
internal sealed class BreakScan(DenseFit fit, int[] witnesses)
{
    /// <summary>A stay of fewer rows at a new level is a shock.</summary>
    public const int ShortestStay = 8;

    private const int MostBreaks = 8;

    // The prior variance of a step, in variances of the noise.
    private const double StepVariance = 4;

    /// <param name="shocks">
    /// Each may be the start of a new level. The lags of a dense fit mimic a large step too well to leave it any evidence, so these
    /// are candidates in any case, with no doubt for the variables that they touched.
    /// </param>
    public BreakCandidate[] Run(Episode[] shocks)
    {
        var jumps = shocks
            .OrderByDescending(shock => shock.Variables.Length)
            .Take(MostBreaks)
            .ToDictionary(shock => shock.First, shock => shock.Variables);
        List<int> rows = [.. jumps.Keys];
        while (rows.Count < jumps.Count + MostBreaks && Best(rows) is { } next)
        {
            rows.Add(next);
        }

        // Each was placed before the later ones were known, and may now belong elsewhere or nowhere.
        foreach (int row in rows[jumps.Count..])
        {
            rows.Remove(row);
            rows.AddRange(Best(rows) is { } moved ? [moved] : []);
        }

        var full = fit.WithSteps(rows);
        return
        [
            .. rows.Order().Select(row => Weigh(row, fit.WithSteps(rows.Except([row])), full, jumps.GetValueOrDefault(row, []))),
        ];
    }

    private static double Evidence(double size, double information) =>
        new ScoreTest(size * information, information).Gain(StepVariance);

    private static BreakCandidate Weigh(int row, DenseFit without, DenseFit with, int[] jumped)
    {
        var tests = Array.ConvertAll(without.StepTests(), own => new ScoreTest(own.Scores[row], own.Information[row]));
        double[] steps = Array.ConvertAll(tests, test => test.Information > 0 ? test.Score / test.Information : 0);
        double[] View(Func<int, double> size) =>
            [.. tests.Select((test, v) => jumped.Contains(v) ? double.PositiveInfinity : Evidence(size(v), test.Information))];
        return new BreakCandidate(row, View(v => steps[v] / with.Deviations[v]), View(v => with.Partial(v, steps)));
    }

    /// <summary>The likeliest row for a further break, in which each variable has an even chance to take part; null if none pays for its date.</summary>
    private int? Best(List<int> taken)
    {
        var current = fit.WithSteps(taken);
        var tests = current.StepTests();
        int rows = tests[0].Scores.Length;
        (int? Row, double Evidence) best = (null, Math.Log(rows));
        for (int row = ShortestStay; row <= rows - ShortestStay; row++)
        {
            double evidence = 0;
            foreach (int v in witnesses)
            {
                var test = new ScoreTest(tests[v].Scores[row] / current.Deviations[v], tests[v].Information[row]);
                evidence += LogSpace.Add(0, test.Gain(StepVariance)) - Math.Log(2);
            }

            if (evidence > best.Evidence && taken.TrueForAll(other => Math.Abs(other - row) >= ShortestStay))
            {
                best = (row, evidence);
            }
        }

        return best.Row;
    }
}
