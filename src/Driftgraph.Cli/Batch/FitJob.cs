using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Files.Models;
using Driftgraph.Files.Results;

namespace Driftgraph.Cli.Batch;

/// <summary>
/// Runs <c>fit</c> on one file of a batch. A receipt, set aside during the work and written anew after it, says what the
/// folder's results were made from, so that whenever a run is killed no half-done fit can pass for a finished one.
/// </summary>
internal sealed class FitJob(BatchPlan plan, DataSet set)
{
    private const string Receipt = "receipt.json",
        Failure = "failure.json",
        SetAside = ".receipt.tmp";

    private readonly string folder = Path.Combine(plan.FitsFolder, set.Name),
        fingerprint = plan.Arguments.Fingerprint(set.File);

    /// <summary>The outcome of an earlier run on the same input with the same options, if its files are still there.</summary>
    public Outcome? Recall() => Read(Receipt) ?? Read(Failure);

    /// <summary>Fits the file. Whatever goes wrong is in the outcome; only cancellation is thrown.</summary>
    public Outcome Run(int threads, CancellationToken cancellation)
    {
        try
        {
            // Holding this keeps a second run, such as a job from the queue, out of the folder.
            Directory.CreateDirectory(folder);
            using var claim = new FileStream(PathOf(".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            Array.ForEach([PathOf(Failure), .. Directory.GetFiles(folder, ".*.tmp")], File.Delete);
            MoveIfThere(Receipt, SetAside);
            var outcome = Fit(threads, cancellation);
            Write(outcome);
            File.Delete(PathOf(SetAside));
            return outcome;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InputException)
        {
            return new Outcome(set, null, $"Cannot write to '{folder}'. Is another batch at work there? {error.Message}");
        }
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private void MoveIfThere(string from, string to)
    {
        if (File.Exists(PathOf(from)))
        {
            File.Move(PathOf(from), PathOf(to));
        }
    }

    private Outcome Fit(int threads, CancellationToken cancellation)
    {
        using var output = new StringWriter();
        using var log = new StreamWriter(PathOf("log.txt")) { AutoFlush = true };
        try
        {
            Program.Dispatch(
                ["fit", .. plan.Arguments.Words, $"--threads={threads}", $"--out={folder}", "--json", "--", set.File],
                new Terminal(output, log, cancellation)
            );
            return new Outcome(set, GraphJson.Read(new JsonField(JsonElement.Parse(output.ToString()))));
        }
        catch (Exception error)
        {
            if (error is InputException or OperationCanceledException)
            {
                // The fit replaced nothing, so a mistyped option or a Ctrl-C costs no earlier result.
                MoveIfThere(SetAside, Receipt);
            }

            cancellation.ThrowIfCancellationRequested();
            log.WriteLine(Terminal.Plain($"error: {error.Message}"));
            return new Outcome(set, null, error.Message, BadInput: error is InputException);
        }
    }

    private Outcome? Read(string name)
    {
        try
        {
            var record = new JsonField(JsonElement.Parse(File.ReadAllBytes(PathOf(name))));
            return record["fingerprint"].Text != fingerprint ? null
                : name == Failure ? new Outcome(set, null, record["error"].Text, record["badInput"].Flag)
                : record["files"].List(file => PathOf(file.Text)).All(File.Exists)
                    ? new Outcome(set, GraphJson.Read(record["graph"]))
                : null;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or JsonException or InvalidDataException)
        {
            return null;
        }
    }

    private void Write(Outcome outcome)
    {
        using var files = new StagedFiles();
        files.Add(PathOf(outcome.Graph is null ? Failure : Receipt), stream =>
        {
            using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true });
            json.WriteStartObject();
            json.WriteString("fingerprint", fingerprint);
            if (outcome.Graph is { } graph)
            {
                json.WriteStrings("files", FitFolder.Names.Where(name => File.Exists(PathOf(name))));
                json.WriteObject("graph", () => GraphJson.Write(json, graph));
            }
            else
            {
                json.WriteString("error", outcome.Error);
                json.WriteBoolean("badInput", outcome.BadInput);
            }

            json.WriteEndObject();
        });
        files.Commit();
    }
}
