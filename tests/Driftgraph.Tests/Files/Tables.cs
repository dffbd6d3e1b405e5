using System.Text;
using Driftgraph.Data;
using Driftgraph.Files;
using Driftgraph.Files.Input;
using Driftgraph.Files.Tables;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Files;

/// <summary>Reads tables from fixtures and from text, and takes them apart for assertions.</summary>
internal static class Tables
{
    public static string Fixture(params string[] parts) =>
        Path.Combine([Tool.Root, "tests", "Driftgraph.Tests", "Files", "Fixtures", .. parts]);

    /// <summary>Reads text in which <c>|</c> ends a line.</summary>
    public static TableReading Read(string text, TableOptions options = null, Continuation earlier = null) =>
        TableReader.Read([Input("table.csv", text)], options ?? new TableOptions(), earlier);

    public static TableReading Read(byte[] bytes, TableOptions options = null) =>
        TableReader.Read([new InputFile("table.csv", bytes)], options ?? new TableOptions());

    public static TableReading Join(TableOptions options, params (string Name, string Text)[] files) =>
        TableReader.Read([.. files.Select(file => Input(file.Name, file.Text))], options);

    public static double[] Values(this TableReading reading, int column = 0) => reading.Table.Column(column).ToArray();

    public static string[] Labels(this TableReading reading) => reading.Table.Recordings[0].Time.Labels();

    public static string[] Labels(this TimeAxis time) => [.. Enumerable.Range(0, time.Count).Select(time.Label)];

    public static void AssertSame(SeriesTable expected, SeriesTable actual)
    {
        Assert.Equal(expected.Names, actual.Names);
        Assert.Equal(expected.Recordings[0].Time.Labels(), actual.Recordings[0].Time.Labels());
        Assert.Equal(expected.Recordings[0].Time.Frequency, actual.Recordings[0].Time.Frequency);
        Assert.All(expected.Names, (_, i) => Assert.Equal(expected.Column(i).ToArray(), actual.Column(i).ToArray()));
    }

    public static void AssertRefused(Func<object> read, params string[] fragments)
    {
        string message = Assert.Throws<InputException>(read).Message;
        Assert.All(fragments, fragment => Assert.Contains(fragment, message, StringComparison.Ordinal));
    }

    public static void AssertMentions(this IEnumerable<string> remarks, string fragment) =>
        Assert.Contains(fragment, string.Join('\n', remarks), StringComparison.Ordinal);

    private static InputFile Input(string name, string text) => new(name, Encoding.UTF8.GetBytes(text.Replace('|', '\n')));
}
