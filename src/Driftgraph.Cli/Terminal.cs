using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Driftgraph.Cli;

/// <summary>
/// Where a command talks: results go to <paramref name="Output"/>, progress and warnings to <paramref name="Error"/>.
/// </summary>
/// <param name="Output">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Cancellation">Signalled by Ctrl-C.</param>
internal sealed record Terminal(TextWriter Output, TextWriter Error, CancellationToken Cancellation = default)
{
    /// <summary>Whether a person is watching standard error, so that a line may be redrawn.</summary>
    public bool IsInteractive { get; private init; }

    /// <summary>The columns of the screen that shows standard output; null if it goes elsewhere.</summary>
    public int? Width { get; init; }

    public static Terminal OfProcess(CancellationToken cancellation) =>
        new(Console.Out, Console.Error, cancellation)
        {
            // A program that shows the progress line itself, as the Python package does, asks for it through a pipe.
            IsInteractive = !Console.IsErrorRedirected || Environment.GetEnvironmentVariable("DRIFTGRAPH_PROGRESS") == "1",
            Width = Console.IsOutputRedirected || Console.WindowWidth <= 0 ? null : Console.WindowWidth,
        };

    /// <summary>Spells out control and text-direction characters, so that a user's text cannot steer the terminal.</summary>
    public static string Plain(string text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            bool steers = char.IsControl(c) || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
            _ =
                !steers ? plain.Append(c)
                : c == '\n' ? plain.Append("\\n")
                : plain.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
        }

        return plain.ToString();
    }

    public void Line(string text = "") => Output.WriteLine(TextLayout.Wrapped(Plain(text), Width));

    public void Note(string text) => Error.WriteLine(TextLayout.Wrapped(Plain(text), IsInteractive ? Width : null));

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Note($"warning: {warning}");
        }
    }

    /// <summary>Writes one JSON object whose members <paramref name="writeMembers"/> supplies.</summary>
    public void Json(Action<Utf8JsonWriter> writeMembers)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        Output.WriteLine(Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length));
    }

    public void Table(string[] headings, IEnumerable<string[]> rows, string? spare = null) =>
        Array.ForEach(
            TextLayout.Table(headings, [.. rows.Select(row => Array.ConvertAll(row, Plain))], Width, spare),
            Output.WriteLine
        );
}
