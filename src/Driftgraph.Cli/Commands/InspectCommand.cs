using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Driftgraph.Files.Json;
using Driftgraph.Files.Tables;

namespace Driftgraph.Cli.Commands;

/// <summary><c>driftgraph inspect</c>: how files are read, and what would trouble a fit.</summary>
internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var (input, json) = (new InputOptions(), CommonOptions.Json());
        var command = new Command("inspect", "Show how files are read, what is left out, and what would trouble a fit.") { json };
        input.AddTo(command);
        command.SetAction(parsed =>
        {
            var reading = input.Inspect(parsed, terminal.Cancellation);
            var inspection = Causal.Inspect(reading.Table);
            terminal.Warn(reading.Remarks.Warnings);
            if (parsed.GetValue(json))
            {
                terminal.Json(writer => WriteJson(writer, reading, inspection));
            }
            else
            {
                WriteText(terminal, reading, inspection);
            }
        });
        return command;
    }

    private static void WriteText(Terminal terminal, TableReading reading, Inspection inspection)
    {
        static string Number(double? value) => value?.ToString("G5", CultureInfo.InvariantCulture) ?? "-";

        terminal.Line(reading.Summary());
        string said = reading.Sources is [var only] ? $"{only}: " : "";
        reading.Remarks.Notes.ForEach(note =>
            terminal.Line($"  {(note.StartsWith(said, StringComparison.Ordinal) ? note[said.Length..] : note)}")
        );

        // Long times would crowd out the rest, and the summary has them unless some series begins late or ends early.
        bool ragged = inspection.Columns.Any(column => column.First != reading.Start || column.Last != reading.End);
        string[] Row(ColumnSummary column) =>
            [
                column.Name,
                ragged ? column.First ?? "-" : "",
                ragged ? column.Last ?? "-" : "",
                $"{column.Missing}",
                Number(column.Mean),
                Number(column.StandardDeviation),
                Number(column.Minimum),
                Number(column.Maximum),
                column.Transform ?? "",
                column.Aggregate is null ? "" : $"{column.Frequency} {column.Aggregate}",
            ];
        terminal.Table(
            ["Series", "From", "To", "Missing", "Mean", "SD", "Min", "Max", "Transform", "Figures"],
            inspection.Columns.Select(Row)
        );
        Array.ForEach([.. inspection.Faults, .. inspection.Advice], terminal.Line);
    }

    private static void WriteJson(Utf8JsonWriter json, TableReading reading, Inspection inspection)
    {
        json.WriteNumber("rows", reading.Table.Rows);
        json.WriteString("start", inspection.Frequency is null ? null : reading.Start);
        json.WriteString("end", inspection.Frequency is null ? null : reading.End);
        json.WriteString("frequency", inspection.Frequency);
        json.WriteNumber("recordings", reading.Table.Recordings.Count);
        json.WriteNumber("gaps", inspection.Gaps);
        json.WriteObjects("variables", inspection.Columns, column =>
        {
            json.WriteString("name", column.Name);
            json.WriteNumber("missing", column.Missing);
            json.WriteNumberOrNull("mean", column.Mean);
            json.WriteNumberOrNull("standardDeviation", column.StandardDeviation);
            json.WriteNumberOrNull("minimum", column.Minimum);
            json.WriteNumberOrNull("maximum", column.Maximum);
            json.WriteString("first", column.First);
            json.WriteString("last", column.Last);
            json.WriteString("transform", column.Transform);
            json.WriteString("frequency", column.Frequency);
            json.WriteString("aggregate", column.Aggregate);
        });
        json.WriteStrings("notes", reading.Remarks.Notes);
        json.WriteStrings("warnings", reading.Remarks.Warnings);
        json.WriteStrings("advice", inspection.Faults.Concat(inspection.Advice));
    }
}
