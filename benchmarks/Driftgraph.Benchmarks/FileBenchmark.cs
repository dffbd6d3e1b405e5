using System.CommandLine;

namespace Driftgraph.Benchmarks;

/// <summary>The time and peak memory of a fit to any file.</summary>
internal static class FileBenchmark
{
    public static Command Command()
    {
        var (timer, file, options) = (
            new ToolTimer(),
            new Argument<FileInfo>("FILE") { Description = "The data." }.AcceptExistingOnly(),
            ToolTimer.FitOptions()
        );
        var command = new Command("time", "Time the tool on a file.") { file, options };
        Array.ForEach(timer.Options, command.Add);
        command.SetAction(parsed =>
        {
            var (data, given) = (parsed.GetRequiredValue(file), parsed.GetValue(options) ?? []);
            timer.Print(parsed, ["File", "Options"], [new([data.Name, string.Join(' ', given)], given, (_, _) => data.FullName)]);
        });
        return command;
    }
}
