using System.CommandLine;
using Driftgraph.Cli.Batch;
using Driftgraph.Files.Input;
using Driftgraph.Files.Results;
using Driftgraph.Numerics;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph batch</c>: fits many files, here or through Slurm, and counts how often each link is found.</summary>
internal static class BatchCommand
{
    public static Command Create(Terminal terminal)
    {
        var (input, flags, slurm) = (new InputOptions(), new FitFlags(), new SlurmFlags());
        var (folder, level, json) = (CommonOptions.Out(), CommonOptions.Level(), CommonOptions.Json());
        var command = new Command("batch", "Fit many files, each on its own, and count how often each link is found.")
        {
            folder,
            CommonOptions.GraphOnly(),
            level,
            json,
        };
        slurm.AddTo(command);
        flags.AddTo(command, input);
        command.Arguments[0].Description = "Delimited text, Excel or Parquet files, one for each data set.";
        command.SetAction(parsed =>
        {
            // What would be wrong with every file is refused once, before any work.
            var (workers, request) = (
                Workers.Of(flags.Bind(parsed, terminal, out _).Threads, terminal.Cancellation),
                slurm.Bind(parsed)
            );
            input.Check(parsed);
            Estimate.RequireLevel(parsed.GetValue(level));
            StagedFiles.RequireWritable(parsed.GetRequiredValue(folder));
            var plan = new BatchPlan(
                parsed.GetRequiredValue(folder),
                DataSet.OfEach(input.Paths(parsed)),
                FitArguments.Of(parsed, except: [folder, json, .. slurm.All])
            );

            if (slurm.Part(parsed) is { } part)
            {
                return BatchSummary.Status(LocalRun.Fit(plan, part.Of(plan.DataSets), workers, terminal));
            }

            if (request is not null && new SlurmRun(plan, request, terminal).TryHandOver(parsed.GetValue(json)))
            {
                return 0;
            }

            var outcomes = slurm.SumsUpOnly(parsed)
                ? [.. plan.DataSets.Select(set => new FitJob(plan, set).Recall() ?? Outcome.Unfinished(set))]
                : LocalRun.Fit(plan, plan.DataSets, workers, terminal);
            var summary = new BatchSummary(outcomes);
            summary.Save(plan.Folder);
            summary.Show(terminal, parsed.GetValue(json));
            terminal.Note(
                $"Wrote {string.Join(", ", BatchSummary.Files)} to '{plan.Folder}', "
                    + $"over {Messages.Count(outcomes.Length, "file")}. Each file's own results are under '{plan.FitsFolder}'."
            );
            return BatchSummary.Status(outcomes);
        });
        return command;
    }
}
