using Driftgraph.Filtering;
using Driftgraph.Fitted;
using Driftgraph.Models;
using Driftgraph.Numerics;
using Driftgraph.Readings;

namespace Driftgraph.Explaining;

/// <summary>
/// A recording as it stood before one of its rows. What is constant keeps all that the fit learnt of it. What drifts is filtered
/// again from the earlier rows alone, since a smoothed path would already hold half of a change that begins at that row.
/// </summary>
internal static class Rewind
{
    /// <summary>The result has beliefs for the graph's mechanisms only.</summary>
    public static FittedRecording To(int row, FittedModel model, FittedRecording recording, AlignedRows rows, Workers workers)
    {
        int start = Math.Max(0, row - VariableState.MostHistory),
            memory = model.Memory;
        double[][] histories = [.. model.Names.Select((_, v) => rows.Values(v, start, row))];
        GapFiller[] Fillers(int variable)
        {
            var (like, latent) = (recording.State[variable].Recent[0], recording.Paths[variable].Latent);
            var filler = GapFiller.Start(like.Persistence, like.Steady);
            return
            [
                .. Enumerable.Repeat(filler, memory),
                .. histories[variable].Select((value, at) => filler = latent?.StandIn(start + at, filler) ?? filler.Next(value)),
            ];
        }

        GapFiller[][] fillers = [.. model.Names.Select((_, v) => Fillers(v))];
        double[] clock = recording.Time.Clocks(start, row - start);
        var states = workers.Map(model.Names.Length, v =>
        {
            var (mechanism, state) = (model.Mechanisms[v][0], recording.State[v]);
            double[] seen = model.IsLatent(v) ? Trace.Of(fillers[v].AsSpan(memory)).Values : histories[v];
            return state with
            {
                Recent = [.. fillers[v][^memory..].Reverse()],
                History = histories[v],
                Beliefs = [Filter(mechanism, state.Beliefs[0], Design.After(mechanism, fillers, seen, clock, state.Units))],
            };
        });
        return new FittedRecording(
            recording.Name,
            recording.Time.Slice(0, row),
            Array.ConvertAll(recording.Paths, paths => paths[..row]),
            states
        );
    }

    private static FilterState Filter(Mechanism mechanism, FilterState last, Design design)
    {
        var filter = new MechanismFilter<Lanes1>(mechanism);
        var constants = StateSpace.OfCoefficients(mechanism).Blocks.FindAll(block => block.Part != Part.Drift);
        var start = filter.State;
        foreach (var block in constants)
        {
            start.Coefficients.Mean[block.Start] = last.Coefficients.Mean[block.Start];
            start.Coefficients.Covariance[block.Start, block.Start] = 0;
        }

        filter.State = start;
        for (int row = 0; row < design.Rows; row++)
        {
            filter.Step(design, row);
        }

        // An error in the long-run mean of a drifting coefficient is made up for by its drift, so it adds no doubt.
        var before = filter.State;
        int[] steady = [.. constants.Where(block => mechanism.Terms[block.Term].Drift is null).Select(block => block.Start)];
        foreach (int i in steady)
        {
            Array.ForEach(steady, j => before.Coefficients.Covariance[i, j] = last.Coefficients.Covariance[i, j]);
        }

        return before;
    }
}
