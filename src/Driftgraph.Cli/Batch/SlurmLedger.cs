using System.Text.Json;
using Driftgraph.Files.Json;

namespace Driftgraph.Cli.Batch;

/// <summary>A job array, and the names of the data sets that it is to fit.</summary>
internal sealed record Submission(SlurmJob Array, IReadOnlyList<string> DataSets);

/// <summary>
/// The arrays that were submitted for a folder of results and may not have ended. Its file stays locked until it is disposed,
/// so that two runs cannot both find the queue empty.
/// </summary>
internal sealed class SlurmLedger : IDisposable
{
    private const string Name = "submitted.json";

    private readonly FileStream file;

    public SlurmLedger(string folder)
    {
        string path = Path.Combine(folder, Name);
        try
        {
            file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write to '{path}'. Is another batch being submitted? {error.Message}", error);
        }
    }

    /// <exception cref="InputException">The file is damaged.</exception>
    public List<Submission> Read()
    {
        if (file.Length == 0)
        {
            return [];
        }

        try
        {
            using var document = JsonDocument.Parse(file);
            return [.. new JsonField(document.RootElement)["arrays"].List(ReadSubmission)];
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            throw new InputException($"'{file.Name}' is damaged. Delete it once the jobs for that folder have ended.", error);
        }
    }

    public void Write(IEnumerable<Submission> submissions)
    {
        file.SetLength(0);
        using var json = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true });
        json.WriteStartObject();
        json.WriteObjects("arrays", submissions, submission =>
        {
            json.WriteString("job", submission.Array.Id);
            json.WriteString("cluster", submission.Array.Cluster ?? "");
            json.WriteStrings("dataSets", submission.DataSets);
        });
        json.WriteEndObject();
    }

    public void Dispose() => file.Dispose();

    private static Submission ReadSubmission(JsonField entry) =>
        new(
            new SlurmJob(entry["job"].Text, entry["cluster"].Text is [_, ..] cluster ? cluster : null),
            entry["dataSets"].List(name => name.Text)
        );
}
