using System.Buffers;
using System.Globalization;

namespace Driftgraph.Files.Input;

/// <summary>
/// A number as people write it: with either decimal mark, grouped digits, a sign in front, behind or as brackets, a currency or
/// percent sign, or a statistical flag after it.
/// </summary>
internal readonly ref struct Numeral
{
    private static readonly SearchValues<char> FlagLetters = SearchValues.Create("abcdefinprsuvxzEFPR");

    private readonly ReadOnlySpan<char> digits;
    private readonly bool negative;

    public Numeral(ReadOnlySpan<char> text)
    {
        text = System.Text.Ascii.IsValid(text) ? text : Narrowed(text);
        int written = text.Length;
        text = text.IsEmpty || char.IsAsciiDigit(text[^1]) ? text : WithoutFlag(text);
        Flagged = text.Length < written;

        text = WithoutSymbols(text);
        (negative, int before, int after) = text switch
        {
            ['-', ..] => (true, 1, 0),
            ['+', ..] => (false, 1, 0),
            ['(', .., ')'] => (true, 1, 1),
            [.., '-'] => (true, 0, 1),
            _ => (false, 0, 0),
        };
        digits = WithoutSymbols(text[before..^after]);
        bool point = IsValid(digits, '.'),
            comma = IsValid(digits, ',');
        Kind =
            point && comma ? (digits.ContainsAny('.', ',') ? CellKind.EitherMark : CellKind.Whole)
            : point ? CellKind.DecimalPoint
            : comma ? CellKind.DecimalComma
            : CellKind.Text;
    }

    /// <summary>Which decimal marks make it a number; <see cref="CellKind.Text"/> if neither does.</summary>
    public CellKind Kind { get; }

    /// <summary>Whether a flag or footnote mark follows it, as in <c>3.02 p</c>.</summary>
    public bool Flagged { get; }

    /// <summary>The value under a decimal mark that <see cref="Kind"/> allows.</summary>
    public double Value(bool decimalComma)
    {
        Span<char> plain = digits.Length <= 128 ? stackalloc char[digits.Length] : new char[digits.Length];
        int length = 0;
        foreach (char c in digits)
        {
            if (c == (decimalComma ? ',' : '.'))
            {
                plain[length++] = '.';
            }
            else if (c is not ('.' or ',' or ' ' or '\''))
            {
                plain[length++] = char.IsAsciiLetter(c) ? 'e' : c;
            }
        }

        double size = double.Parse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture);
        return negative ? -size : size;
    }

    private static bool IsValid(ReadOnlySpan<char> text, char mark)
    {
        if (text.IndexOfAny("eEdD") is >= 0 and var e)
        {
            var exponent = text[(e + 1)..] is ['+' or '-', .. var unsigned] ? unsigned : text[(e + 1)..];
            if (exponent.IsEmpty || !IsDigits(exponent) || text[..e].Contains(mark == '.' ? ',' : '.'))
            {
                return false;
            }

            text = text[..e];
        }

        int at = text.IndexOf(mark);
        var whole = at < 0 ? text : text[..at];
        var fraction = at < 0 ? [] : text[(at + 1)..];
        return IsDigits(fraction)
            && (IsDigits(whole) || IsGrouped(whole))
            && (!fraction.IsEmpty || (!whole.IsEmpty && (at < 0 || mark == '.')));
    }

    /// <summary>Groups of three digits, or India's groups of two before the last, with one separator throughout.</summary>
    private static bool IsGrouped(ReadOnlySpan<char> text)
    {
        int first = text.IndexOfAnyExceptInRange('0', '9');
        char separator = text[first];
        if (first is < 1 or > 3 || text[0] == '0' || separator is not ('.' or ',' or ' ' or '\''))
        {
            return false;
        }

        text = text[(first + 1)..];
        foreach (var range in text.Split(separator))
        {
            bool mayBeTwo = separator == ',' && range.End.Value < text.Length;
            if (!IsDigits(text[range]) || !(text[range].Length == 3 || (mayBeTwo && text[range].Length == 2)))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    // The letters k, m and M are no flags here: after a number they are more often a multiplier, which must not be dropped.
    private static ReadOnlySpan<char> WithoutFlag(ReadOnlySpan<char> text)
    {
        text = text.TrimEnd("*†‡¹²³ ");
        if (
            text is [.., ')' or ']']
            && text.LastIndexOfAny('(', '[') is > 0 and var open
            && text.Length - open <= 5
            && (text[open] == '[' || char.IsAsciiLetter(text[open + 1]))
        )
        {
            return text[..open].TrimEnd();
        }

        int end = text.LastIndexOfAnyExcept(FlagLetters) + 1;
        bool isFlag =
            text[end..] is "p" or "r" or "e" || (text[..end] is [.., ' '] && text[end..] is { Length: <= 3 } and not "bn");
        return isFlag ? text[..end].TrimEnd() : text;
    }

    private static ReadOnlySpan<char> WithoutSymbols(ReadOnlySpan<char> text) => text.Trim("$€£¥₹% ");

    /// <summary>Replaces typographic and full-width characters by their ASCII forms.</summary>
    private static string Narrowed(ReadOnlySpan<char> text) =>
        string.Concat(
            text.ToArray()
                .Select(c =>
                    c switch
                    {
                        >= '\uff01' and <= '\uff5e' => (char)(c - 0xfee0),
                        '\u2212' or '\u2013' or '\u2011' => '-',
                        '\u2019' => '\'',
                        _ => char.IsWhiteSpace(c) ? ' ' : c,
                    }
                )
        );
}
