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
    // A shorter stay at a new level is a shock.
    private const int ShortestStay = 8;

    private const int MostBreaks = 8;

    // The prior variance of a step, in variances of the noise.
    private const double StepVariance = 4;

    public BreakCandidate[] Run()
    {
        List<int> rows = [];
        while (rows.Count < MostBreaks && Best(rows) is { } next)
        {
            rows.Add(next);
        }

        // Each was placed before the later ones were known, and may now belong elsewhere or nowhere.
        foreach (int row in rows.Count > 1 ? rows.ToArray() : [])
        {
            rows.Remove(row);
            rows.AddRange(Best(rows) is { } moved ? [moved] : []);
        }

        var full = fit.WithSteps(rows);
        return [.. rows.Order().Select(row => Weigh(row, fit.WithSteps(rows.Except([row])), full))];
    }

    private static double Evidence(double size, double information) =>
        new ScoreTest(size * information, information).Gain(StepVariance);

    private static BreakCandidate Weigh(int row, DenseFit without, DenseFit with)
    {
        var tests = Array.ConvertAll(without.StepTests(), own => new ScoreTest(own.Scores[row], own.Information[row]));
        double[] steps = Array.ConvertAll(tests, test => test.Information > 0 ? test.Score / test.Information : 0);
        return new BreakCandidate(
            row,
            [.. tests.Select((test, v) => Evidence(steps[v] / with.Deviations[v], test.Information))],
            [.. tests.Select((test, v) => Evidence(with.Partial(v, steps), test.Information))]
        );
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
