using System.CommandLine;

namespace Driftgraph.Cli.Batch;

/// <summary>What to ask of Slurm.</summary>
/// <param name="Resources">Options of sbatch for every job.</param>
/// <param name="MostTasks">The user's limit on the tasks in the array.</param>
/// <param name="PrintOnly">Whether to print the array's script and submit nothing.</param>
internal sealed record SlurmRequest(string[] Resources, int MostTasks, bool PrintOnly);

/// <summary>The options that send a batch to Slurm, and the hidden ones by which its jobs call back.</summary>
internal sealed class SlurmFlags
{
    public const string PartName = "--slurm-part",
        SumUpName = "--slurm-sum-up";

    private readonly Option<bool> slurm = new("--slurm") { Description = "Submit the work as a Slurm job array, and return." };
    private readonly (Option<string?> Option, string Sbatch)[] resources =
    [
        (new("--partition") { Description = "slurm: the partition.", HelpName = "NAME" }, "--partition"),
        (new("--time-limit") { Description = "slurm: the time for each task, such as 2:00:00.", HelpName = "TIME" }, "--time"),
        (new("--memory") { Description = "slurm: the memory for each task, such as 2G.", HelpName = "SIZE" }, "--mem"),
    ];

    private readonly Option<int?> tasks = CommonOptions.Whole(
        "--tasks",
        "slurm: the most tasks in the array. [default: one a file, within the cluster's limit]"
    );

    private readonly Option<bool> print = new("--print-script") { Description = "slurm: print the script, and submit nothing." };
    private readonly Option<string?> part = new(PartName) { Hidden = true };
    private readonly Option<bool> sumUp = new(SumUpName) { Hidden = true };

    public Option[] All => [slurm, .. SlurmOnly, part, sumUp];

    private Option[] SlurmOnly => [.. resources.Select(resource => resource.Option), tasks, print];

    public void AddTo(Command command) => Array.ForEach(All, command.Add);

    /// <summary>Null if the batch is to run here.</summary>
    public SlurmRequest? Bind(ParseResult parsed)
    {
        if (!parsed.GetValue(slurm))
        {
            return Array.Find(SlurmOnly, option => parsed.GetResult(option) is { Implicit: false }) is { } idle
                ? throw new InputException($"{idle.Name} applies only with --slurm. Add that, or leave it out.")
                : null;
        }

        Require.That(parsed.GetValue(tasks) is not < 1, $"{tasks.Name} must be 1 or more.");
        return new SlurmRequest(
            [.. resources.Select(resource => Resource(parsed, resource.Option, resource.Sbatch)).OfType<string>()],
            parsed.GetValue(tasks) ?? int.MaxValue,
            parsed.GetValue(print)
        );
    }

    public BatchPart? Part(ParseResult parsed) => parsed.GetValue(part) is { } text ? BatchPart.Parse(text) : null;

    public bool SumsUpOnly(ParseResult parsed) => parsed.GetValue(sumUp);

    /// <summary>Slurm judges the value. Here it need only be one word that cannot break out of a directive.</summary>
    private static string? Resource(ParseResult parsed, Option<string?> option, string sbatch) =>
        parsed.GetValue(option) switch
        {
            null => null,
            [_, ..] value when value.All(c => char.IsAsciiLetterOrDigit(c) || "_-+.,:".Contains(c)) => $"{sbatch}={value}",
            var value => throw new InputException(
                $"{option.Name} cannot be '{value}'. Write it in one word, as sbatch {sbatch} takes it."
            ),
        };
}
