using System.CommandLine;

namespace Driftgraph.Benchmarks;

/// <summary>The time and peak memory of fits to a <see cref="DenseSystem"/>, for each combination of sizes and threads.</summary>
internal static class DenseBenchmark
{
    public static Command Command()
    {
        static Option<int[]> Several(string name, int usual) =>
            new(name)
            {
                Description = "One number or several.",
                DefaultValueFactory = _ => [usual],
                AllowMultipleArgumentsPerToken = true,
            };
        var (timer, options) = (new ToolTimer(), ToolTimer.FitOptions());
        var (variables, rows, threads) = (
            Several("--variables", 12),
            Several("--rows", 1000),
            Several("--threads", Environment.ProcessorCount)
        );
        var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
        var write = new Option<string>("--write") { Description = "Write the system to this CSV file, and time nothing." };
        var command = new Command("dense", "Time the tool on a dense system with hidden causes and seasons.")
        {
            variables,
            rows,
            threads,
            seed,
            write,
            options,
        };
        Array.ForEach(timer.Options, command.Add);
        command.SetAction(parsed =>
        {
            (int Variables, int Rows)[] sizes =
            [
                .. from width in parsed.GetRequiredValue(variables)
                from length in parsed.GetRequiredValue(rows)
                select (width, length),
            ];
            string Write((int Variables, int Rows) size, string path) =>
                ToolTimer.Write(DenseSystem.Draw(size.Variables, size.Rows, parsed.GetValue(seed)), path);
            if (parsed.GetValue(write) is { } file)
            {
                Require.That(sizes.Length == 1, "--write takes one number of variables and one of rows.");
                Write(sizes[0], file);
                return;
            }

            timer.Print(
                parsed,
                ["Variables", "Rows", "Threads"],
                from size in sizes
                from count in parsed.GetRequiredValue(threads)
                select new TimedCase(
                    [$"{size.Variables}", $"{size.Rows:N0}", $"{count}"],
                    ["--threads", $"{count}", .. parsed.GetValue(options) ?? []],
                    (spare, _) => Write(size, spare)
                )
            );
        });
        return command;
    }
}
