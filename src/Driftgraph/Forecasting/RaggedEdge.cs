using Driftgraph.Fitted;
using Driftgraph.Numerics;
using MathNet.Numerics.Statistics;

namespace Driftgraph.Forecasting;

/// <summary>Series are published at different delays, so the last rows are often partly missing just when they matter most.</summary>
internal static class RaggedEdge
{
    private const int Draws = 1000;

    /// <summary>
    /// The state with each value that is missing from the last few rows nowcast from the rest of its row, oldest row first.
    /// The beliefs are those after the last row, which differ little from those a row or two before.
    /// </summary>
    public static VariableState[] Fill(FittedModel model, FittedRecording recording, int seed, Workers workers)
    {
        var (_, time, _, state) = recording;
        for (int back = FittedModel.RaggedRows - 1; back >= 0; back--)
        {
            var seen = state
                .Index()
                .Where(v => v.Item.Recent[back].Variance == 0)
                .ToDictionary(v => v.Index, v => v.Item.Recent[back].Value);
            if (seen.Count == state.Length)
            {
                continue;
            }

            var earlier = Array.ConvertAll(state, variable => variable with { Recent = variable.Recent[(back + 1)..] });
            var futures = new Futures(
                model,
                new ForecastOrigin(earlier, time, Math.Max(0, time.Count - 1 - back)),
                new Conditions(seen, []),
                new ForecastOptions { Draws = Draws, Seed = seed },
                workers
            );
            futures.Advance();
            VariableState Filled(VariableState variable, int v)
            {
                var (mean, variance) = futures.Values(v).MeanVariance();
                var recent = variable.Recent.ToArray();
                recent[back] = recent[back] with { Value = mean, Variance = variance };
                return variable with { Recent = recent };
            }

            state = [.. state.Select((variable, v) => seen.ContainsKey(v) ? variable : Filled(variable, v))];
        }

        return state;
    }
}
