using System.Text.Json;
using Driftgraph.Files.Json;

namespace Driftgraph.Report;

/// <summary>
/// Puts a page together: its markup, the style sheet, the results as JSON, and the scripts that draw them. A user's text
/// appears only inside the JSON, whose writer escapes every character that means something in HTML.
/// </summary>
internal static class Page
{
    private const string Assets = "Driftgraph.Report.Assets.";

    /// <param name="output">Where the page goes.</param>
    /// <param name="kind">The folder under Assets that holds the page's markup and its own scripts.</param>
    /// <param name="origin">Where the results came from.</param>
    /// <param name="seed">The seed that they were made with.</param>
    /// <param name="writeResults">Writes the members of the JSON object that the scripts know as <c>report</c>.</param>
    public static void Write(Stream output, string kind, Origin origin, int seed, Action<Utf8JsonWriter> writeResults)
    {
        Copy(output, "common", "head.html");
        output.Write("<style>\n"u8);
        Copy(output, "common", ".css");
        output.Write("</style>\n"u8);
        Copy(output, "common", "opening.html");
        Copy(output, kind, "body.html");
        Copy(output, "common", "closing.html");

        output.Write("<script id=\"results\" type=\"application/json\">"u8);
        using (var json = new Utf8JsonWriter(output))
        {
            json.WriteStartObject();
            json.WriteString("source", origin.Source);
            json.WriteString("command", origin.Command);
            json.WriteString("version", typeof(Page).Assembly.GetName().Version!.ToString(3));
            json.WriteNumber("seed", seed);
            json.WriteStrings("readingWarnings", origin.Warnings);
            writeResults(json);
            json.WriteEndObject();
        }

        output.Write("</script>\n<script type=\"module\">\n"u8);
        Copy(output, "common", ".js");
        if (kind is "fit" or "explanation")
        {
            Copy(output, "graph", ".js");
        }

        Copy(output, kind, ".js");
        output.Write("main();\n</script>\n</html>\n"u8);
    }

    /// <summary>Copies a folder's assets whose names have an ending, in the order of their names.</summary>
    private static void Copy(Stream output, string folder, string ending)
    {
        var assembly = typeof(Page).Assembly;
        foreach (string name in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            if (
                name.StartsWith($"{Assets}{folder}.", StringComparison.Ordinal) && name.EndsWith(ending, StringComparison.Ordinal)
            )
            {
                using var asset = assembly.GetManifestResourceStream(name)!;
                asset.CopyTo(output);
            }
        }
    }
}
