using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Driftgraph.Files;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Commands;

/// <summary>
/// The manual's commands and code, run as they are printed. They use the working folder, so nothing runs beside them.
/// </summary>
[Collection(nameof(ManualTests))]
[CollectionDefinition(nameof(ManualTests), DisableParallelization = true)]
public sealed partial class ManualTests : IDisposable
{
    private readonly string before = Environment.CurrentDirectory;
    private readonly Scratch scratch = new();

    public ManualTests()
    {
        Environment.CurrentDirectory = scratch.Folder;
        Directory.CreateDirectory("examples");
        foreach (string example in Directory.GetFiles(Path.Combine(Tool.Root, "examples"), "*.csv"))
        {
            File.Copy(example, Path.Combine("examples", Path.GetFileName(example)));
        }

        // Small stand-ins for the files that the manual supposes a reader has.
        string[][] rows = [.. File.ReadLines(Tool.Example).Skip(1).Take(80).Select(line => line.Split(','))];
        void Supply(string path, string header, Func<string[], int, string> line) =>
            File.WriteAllLines(path, rows.Select(line).Prepend(header));
        Supply("fred-qd.csv", "sasdate,GDPC1,UNRATE,CPIAUCSL\ntransform,5,2,1", (row, _) =>
            $"{row[0]},{row[4]},{row[3]},{row[2]}"
        );
        Supply("upstream.csv", "date,discharge", (row, _) => $"{row[0]},{row[1]}");
        Supply("downstream.csv", "date,discharge", (row, _) => $"{row[0]},{row[2]}");
        Supply("scans.csv", "subject,a,b", (row, i) => $"s{i / 40},{row[1]},{row[2]}");
        Directory.CreateDirectory("subjects");
        Supply("subjects/1.csv", "a,b", (row, _) => $"{row[1]},{row[2]}");
        Supply("subjects/2.csv", "a,b", (row, _) => $"{row[2]},{row[4]}");
    }

    public static TheoryData<string> Pages => [.. AllPages.Where(page => Commands(page).Any())];

    private static IEnumerable<string> AllPages =>
        Directory
            .GetFiles(Path.Combine(Tool.Root, "docs"), "*.md")
            .Select(path => Path.GetRelativePath(Tool.Root, path))
            .Append("README.md");

    public void Dispose()
    {
        Environment.CurrentDirectory = before;
        scratch.Dispose();
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_command_on_a_page_succeeds(string page)
    {
        foreach (var (command, shown) in Commands(page))
        {
            // As a shell would, expand a star. A cluster is not needed to check a command that would go to one.
            string[] arguments =
            [
                .. CommandLineParser
                    .SplitCommandLine(command)
                    .SelectMany(word => word.Contains('*', StringComparison.Ordinal) ? Directory.GetFiles(".", word) : [word]),
                .. command.Contains("--slurm", StringComparison.Ordinal) ? ["--print-script"] : Array.Empty<string>(),
            ];

            var result = Tool.Run(arguments);

            Assert.True(result.Status == 0, $"{command}: {result.Error}");
            Assert.All(shown, line => Assert.Contains(Shape(line), Shape(result.Output), StringComparison.Ordinal));
        }
    }

    [Fact]
    public void Every_option_is_in_the_manual()
    {
        string manual = string.Concat(AllPages.Select(Text));

        Assert.All(["inspect", "fit", "forecast", "update", "effects", "explain", "backtest", "simulate", "batch"], command =>
            Assert.All(Option().Matches(Tool.Run(command, "--help").Output), option =>
                Assert.Matches($@"{option.Value}(?![\w-])", manual)
            )
        );
    }

    [Fact]
    public void The_library_sample_is_this_code()
    {
        using var printed = new StringWriter();
        var console = Console.Out;
        Console.SetOut(printed);

        // Sample begins.
        var table = TableFile.Read("examples/us-macro.csv");
        var model = Causal.Fit(table);
        foreach (var link in model.Graph.Links.Where(link => link.Chosen))
        {
            Console.WriteLine($"{link}: {link.Probability:F2}");
        }

        var forecast = model.Forecast(new ForecastOptions { Horizon = 4 });
        Console.WriteLine($"Unemployment in a year: {forecast["unemployment", 4].Mean:F0}%");
        ModelFile.Save(model, "model.json");
        // Sample ends.

        Console.SetOut(console);
        string sample = Text("tests/Driftgraph.Tests/Commands/ManualTests.cs")
            .Split("// Sample begins.")[1]
            .Split("// Sample ends.")[0];
        Assert.Contains(Spaces().Replace(sample, " "), Spaces().Replace(Text("README.md"), " "), StringComparison.Ordinal);
        Assert.Contains("growth -> unemployment: ", printed.ToString(), StringComparison.Ordinal);
        Assert.InRange(forecast["unemployment", 4].Mean, 8, 12);
    }

    private static string Text(string page) => File.ReadAllText(Path.Combine(Tool.Root, page));

    /// <summary>
    /// The tool's commands in a page's shell blocks. A text block straight after one shows lines of its output.
    /// </summary>
    private static IEnumerable<(string Command, string[] Shown)> Commands(string page) =>
        Block()
            .Matches(Text(page))
            .SelectMany(block =>
            {
                var commands = Invocation().Matches(block.Groups["commands"].Value);
                string[] shown = block.Groups["shown"].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries);
                return commands.Select((command, i) => (command.Groups[1].Value, i == commands.Count - 1 ? shown : []));
            });

    /// <summary>Words without their numbers, whose last digits may differ between processors.</summary>
    private static string Shape(string text) => string.Join(' ', Word().Matches(text).Select(word => word.Value));

    [GeneratedRegex(@"```sh\n(?<commands>[^`]*)```\n(?:\n```text\n(?<shown>[^`]*)```)?")]
    private static partial Regex Block();

    [GeneratedRegex(@"^(?:driftgraph|dotnet run --project src/Driftgraph.Cli --) ([^>#\n]*)", RegexOptions.Multiline)]
    private static partial Regex Invocation();

    [GeneratedRegex(@"--[a-z][a-z-]+")]
    private static partial Regex Option();

    [GeneratedRegex("[A-Za-z]{2,}")]
    private static partial Regex Word();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
