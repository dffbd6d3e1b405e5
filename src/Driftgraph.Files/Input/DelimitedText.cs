using Driftgraph.Data;
using nietras.SeparatedValues;

namespace Driftgraph.Files.Input;

/// <summary>Reads text whose cells are set apart by one character.</summary>
internal static class DelimitedText
{
    public static Grid Read(string text, char delimiter, string source, CellKinds kinds)
    {
        if (delimiter is not ('\t' or (> ' ' and <= '~')) or '"' or '#')
        {
            throw new InputException(
                $"--delimiter: cells cannot be set apart by '{delimiter}'. Use a tab, a space or punctuation."
            );
        }

        Limits.Check(source, text.AsSpan().Count('\n') - 1, Limits.Rows, "rows");
        var grid = new Grid(source, GridFormat.Delimited, kinds, text.Length) { Delimiter = delimiter };
        bool quoting = HasQuotedCell(text, delimiter);
        var options = new SepReaderOptions(new Sep(delimiter))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !quoting,
            DisableFastFloat = true,
        };
        int line = 1;
        try
        {
            using var reader = options.FromText(text);
            foreach (var row in reader)
            {
                grid.StartRow(line);
                for (int column = 0; column < row.ColCount; column++)
                {
                    grid.Add(quoting ? Unquoted(row[column].Span.Trim(), source, line) : row[column].Span);
                }

                line += 1 + row.Span.Count('\n');
            }
        }
        catch (NotSupportedException error)
        {
            throw new InputException($"{source}: line {line} has no end. Look for an unclosed quotation mark.", error);
        }

        return grid;
    }

    /// <summary>Whether any cell begins with a quotation mark. If none does, one elsewhere is only an inch sign.</summary>
    private static bool HasQuotedCell(ReadOnlySpan<char> text, char delimiter)
    {
        for (int at = text.IndexOf('"'), next = at; next >= 0; at += 1 + (next = text[(at + 1)..].IndexOf('"')))
        {
            if (text[..at].TrimEnd(' ') is var before && (before is [] or [.., '\r' or '\n'] || before[^1] == delimiter))
            {
                return true;
            }
        }

        return false;
    }

    private static ReadOnlySpan<char> Unquoted(ReadOnlySpan<char> cell, string source, int line)
    {
        // ="007" is how exporters keep a spreadsheet from reformatting a cell.
        if ((cell is ['=', '"', ..] ? cell[1..] : cell) is ['"', .. var inside, '"'])
        {
            return inside.Contains('"') ? inside.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inside;
        }

        return cell.ContainsAny('\r', '\n')
            ? throw new InputException($"{source}, line {line}: a quotation mark is not closed. Close it or remove it.")
            : cell;
    }
}
