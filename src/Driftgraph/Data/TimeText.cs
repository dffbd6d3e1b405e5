using System.Globalization;
using System.Text.RegularExpressions;

namespace Driftgraph.Data;

/// <summary>The stretch of time that a text names, in ticks on its own clock: a quarter, a day, or an instant.</summary>
/// <param name="Start">Its first tick.</param>
/// <param name="End">The first tick after it.</param>
internal readonly record struct Period(long Start, long End)
{
    /// <summary>How far its clock is ahead of UTC, where the text says.</summary>
    public long? Offset { get; init; }

    /// <summary>Whether the year had two digits, so that the century is a guess.</summary>
    public bool ShortYear { get; init; }
}

/// <summary>
/// Reads the usual spellings of years, quarters, months, weeks, dates and timestamps. A text is cut into numbers and words, and
/// the sequence of their kinds, its shape, says which is which: <c>31 Jan 2024</c> has the shape <c>nbY</c>.
/// </summary>
/// <remarks>
/// Kinds: <c>n</c> one or two digits, <c>Y</c> four, <c>6</c> six, <c>8</c> eight, <c>L</c> ten to fourteen, <c>#</c> any other
/// number, <c>b</c> a month's name, <c>r</c> a Roman quarter, <c>Q H M W D</c> the mark of a quarter, half, month, week or
/// day of the year, <c>T</c> the mark before a clock, <c>A</c> am or pm, and <c>Z</c> a time zone.
/// </remarks>
internal static partial class TimeText
{
    private const int MostTokens = 14;

    /// <summary>
    /// Reads a date. Under <see cref="DateStyle.Auto"/>, one that could be day first or month first is not read.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, DateStyle style, out Period period)
    {
        // An interval between two dates stands for its start.
        if (text.Length < 100 && text.IndexOf(" - ") is >= 8 and var dash && TryParse(text[(dash + 3)..], style, out _))
        {
            text = text[..dash];
        }

        Span<Token> tokens = stackalloc Token[MostTokens];
        Span<char> shape = stackalloc char[MostTokens];
        int count = Cut(text, tokens, shape);
        int dateLength = count > 0 && shape[0] is '8' or 'L' ? 1 : Math.Min(count, 3);
        var date = count == 0 ? null : Date(shape[..dateLength], tokens, style);
        if (date is { } day && count > dateLength)
        {
            // Without a T before it, a bare number after a date is not taken for the hour.
            int start = shape[dateLength] == 'T' ? dateLength + 1 : dateLength;
            bool hasClock = start > dateLength || LooksLikeClock(shape[start..count], tokens[start..count]);
            date =
                hasClock && day.End - day.Start == TimeSpan.TicksPerDay
                    ? AtClock(day, shape[start..count], tokens[start..count])
                    : null;
        }

        period = date.GetValueOrDefault();
        return date is not null;
    }

    /// <summary>
    /// Reads a time of day, such as <c>18:00</c>, <c>18.00.00</c> or <c>6:00 PM</c>, as ticks since midnight; or an
    /// elapsed time, such as <c>49:30:00</c> or <c>2 days 01:30:00</c>.
    /// </summary>
    public static bool TryParseClock(ReadOnlySpan<char> text, out long ticks)
    {
        Span<Token> tokens = stackalloc Token[MostTokens];
        Span<char> shape = stackalloc char[MostTokens];
        int count = Cut(text, tokens, shape);
        var clock = LooksLikeClock(shape[..count], tokens[..count]) ? AtClock(default, shape[..count], tokens[..count]) : null;
        ticks = clock?.Start ?? 0;
        return clock is not null || (text.Count(':') == 2 && TryParseElapsed(text.ToString(), out ticks));
    }

    /// <summary>Reads a plain number as a time, in the form that <see cref="Frequency"/> describes.</summary>
    public static bool TryParseNumber(ReadOnlySpan<char> text, out long time)
    {
        bool valid =
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && Math.Abs(number) <= long.MaxValue / 2 / Frequency.One;
        time = valid ? (long)Math.Round(number * Frequency.One) : 0;
        return valid;
    }

    private static bool TryParseElapsed(string text, out long ticks)
    {
        var match = Elapsed().Match(text);
        decimal Field(string name) =>
            match.Groups[name] is { Success: true } field
                ? decimal.Parse(field.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;

        // Python puts the sign on the days alone, and a spreadsheet on the whole.
        decimal clock = (((Field("hours") * 60) + Field("minutes")) * 60) + Field("seconds");
        ticks = (long)(
            ((Field("days") * TimeSpan.SecondsPerDay) + (match.Groups["minus"].Success ? -clock : clock))
            * TimeSpan.TicksPerSecond
        );
        return match.Success;
    }

    [GeneratedRegex(
        @"^((?<days>-?[0-9]{1,5}) days?,? \+?|(?<minus>-))?"
            + "(?<hours>[0-9]{1,7}):(?<minutes>[0-5][0-9]):(?<seconds>[0-5][0-9]([.,][0-9]{1,9})?)$"
    )]
    private static partial Regex Elapsed();

    /// <summary>Cuts the text into tokens and returns their number: zero if it holds anything that no date does.</summary>
    private static int Cut(ReadOnlySpan<char> text, Span<Token> tokens, Span<char> shape)
    {
        int count = 0;
        char before = ' ';
        for (int start = 0, end; start < text.Length; start = end)
        {
            char first = text[start];
            bool digits = char.IsAsciiDigit(first);
            end = start + 1;
            if (!digits && !char.IsLetter(first))
            {
                if (!char.IsWhiteSpace(first) && !(count > 0 ? "-/.:,_+'[]" : ",").Contains(first, StringComparison.Ordinal))
                {
                    return 0;
                }

                before = char.IsWhiteSpace(first) ? ' ' : first;
                continue;
            }

            while (end < text.Length && (digits ? char.IsAsciiDigit(text[end]) : char.IsLetter(text[end])))
            {
                end++;
            }

            var run = text[start..end];
            (char kind, long value) =
                !digits ? TimeWords.Find(run)
                : run.Length > 14 ? default
                : ("#nn#Y#6#8#L#L#L"[run.Length], long.Parse(run, CultureInfo.InvariantCulture));
            if (kind == default || count == MostTokens)
            {
                return 0;
            }

            if (kind != ' ')
            {
                (shape[count], tokens[count]) = (kind, new Token(value, run.Length, before));
                count++;
            }

            before = default;
        }

        return count;
    }

    private static Period? Date(ReadOnlySpan<char> shape, ReadOnlySpan<Token> tokens, DateStyle style)
    {
        var (a, b, c) = (tokens[0].Value, tokens[1].Value, tokens[2].Value);
        int partsOfYear = style == DateStyle.Quarters ? 4 : 12;
        bool weeks = style is DateStyle.Weeks or DateStyle.EpiWeeks;
        return shape switch
        {
            "6" when weeks => BareWeek(a / 100, a % 100, style),
            "Yn" when weeks => BareWeek(a, b, style),
            "nY" when weeks && tokens[1].Before is not (',' or ':') => BareWeek(b, a, style),
            "Y" when weeks => Short(Week(Year(a / 100), a % 100, style)),
            "Y" => Part(a, 1, of: 1),
            "YY" when a == b || a + 1 == b => Part(a, 1, of: 1),
            "Yn" when style == DateStyle.FiscalYears => (a + 1) % 100 == b ? Part(a, 1, of: 1) : null,
            "Yn" => Part(a, b, partsOfYear),
            "nY" when tokens[1].Before is not (',' or ':') => Part(b, a, partsOfYear),
            "6" => Part(a / 100, a % 100, partsOfYear),
            "Yb" => Part(a, b, of: 12),
            "bY" => Part(b, a, of: 12),
            "bn" => Short(Part(Year(b), a, of: 12)),
            "nb" => Short(Part(Year(a), b, of: 12)),
            "YMn" => Part(a, c, of: 12),
            "YQn" or "YTn" or "YQr" => Part(a, c, of: 4),
            "Yr" or "YnQ" => Part(a, b, of: 4),
            "rY" => Part(b, a, of: 4),
            "QnY" or "TnY" => Part(c, b, of: 4),
            "nQY" or "nTY" => Part(c, a, of: 4),
            "Qnn" => Short(Part(Year(c), b, of: 4)),
            "nQn" => Short(tokens[0].Digits == 1 ? Part(Year(c), a, of: 4) : Part(Year(a), c, of: 4)),
            "YHn" => Part(a, c, of: 2),
            "HnY" => Part(c, b, of: 2),
            "YWn" => Week(a, c, style),
            "WnY" => Week(c, b, style),
            "YDn" or "YD#" => DayOfYear(a, c),
            "Ynn" or "Ybn" => Day(a, b, c),
            "8" => Day(a / 10000, a / 100 % 100, a % 100),
            "L" => Compact(tokens[0]),
            "nbY" => Day(c, b, a),
            "bnY" => Day(c, a, b),
            "nbn" => Short(Day(Year(c), b, a)),
            "bnn" => Short(Day(Year(c), a, b)),
            "nnY" => DayAndMonth(c, a, b, style),
            "nnn" when tokens[1].Before is '/' or '-' or '.' && tokens[2].Before == tokens[1].Before && tokens[2].Digits == 2 =>
                Short(style == DateStyle.YearFirst ? Day(Year(a), b, c) : DayAndMonth(Year(c), a, b, style)),
            _ => null,
        };
    }

    private static Period? DayAndMonth(long year, long first, long second, DateStyle style) =>
        style switch
        {
            DateStyle.DayFirst => Day(year, second, first),
            DateStyle.MonthFirst => Day(year, first, second),
            DateStyle.Auto when first == second || Math.Max(first, second) > 12 => Day(
                year,
                Math.Min(first, second),
                Math.Max(first, second)
            ),
            _ => null,
        };

    private static bool LooksLikeClock(ReadOnlySpan<char> shape, ReadOnlySpan<Token> tokens) =>
        Follows(tokens, 1, ":") || (Follows(tokens, 1, ".") && Follows(tokens, 2, ".")) || shape is [_, 'A' or 'Z', ..];

    private static Period? AtClock(Period day, ReadOnlySpan<char> shape, ReadOnlySpan<Token> tokens)
    {
        long hour = 0,
            minute = 0,
            ticks = 0;
        int next = 1;
        switch (shape)
        {
            case ['6', ..]:
                (hour, minute) = Math.DivRem(tokens[0].Value / 100, 100);
                ticks = tokens[0].Value % 100 * TimeSpan.TicksPerSecond;
                break;
            case ['Y', ..]:
                (hour, minute) = Math.DivRem(tokens[0].Value, 100);
                break;
            case ['n', ..]:
                hour = tokens[0].Value;
                minute = Follows(tokens, next, ":.") ? tokens[next++].Value : 0;
                ticks = Follows(tokens, next, ":.") ? Math.Min(tokens[next++].Value, 99) * TimeSpan.TicksPerSecond : 0;
                ticks += Follows(tokens, next, ".,") ? (long)Math.Round(tokens[next++].Fraction * TimeSpan.TicksPerSecond) : 0;
                break;
            default:
                return null;
        }

        hour = shape[next..] is ['A', ..] && hour <= 12 ? (hour % 12) + tokens[next++].Value : hour;
        long? zone = shape[next..] is ['Z', ..] ? tokens[next++].Value * TimeSpan.TicksPerHour : null;
        long? offset = shape[next..] switch
        {
            "Y" => (tokens[next].Value / 100 * 60) + (tokens[next].Value % 100),
            "n" => tokens[next].Value * 60,
            "nn" => (tokens[next].Value * 60) + tokens[next + 1].Value,
            _ => null,
        };
        if (
            hour is < 0 or > 24
            || minute is < 0 or > 59
            || ticks >= 61 * TimeSpan.TicksPerSecond
            || (next < shape.Length && (offset is null or > 18 * 60 || !Follows(tokens, next, "+-")))
        )
        {
            return null;
        }

        long start = day.Start + (hour * TimeSpan.TicksPerHour) + (minute * TimeSpan.TicksPerMinute) + ticks;
        offset *= Follows(tokens, next, "-") ? -TimeSpan.TicksPerMinute : TimeSpan.TicksPerMinute;
        return day with { Start = start, End = start + 1, Offset = offset ?? zone };
    }

    private static bool Follows(ReadOnlySpan<Token> tokens, int index, string separators) =>
        index < tokens.Length && separators.Contains(tokens[index].Before, StringComparison.Ordinal);

    /// <summary>Reads <c>yyyyMMddHH</c>, with or without minutes and seconds.</summary>
    private static Period? Compact(Token token)
    {
        var (date, clock) = Math.DivRem(token.Value * (long)Math.Pow(10, 14 - token.Digits), 1_000_000);
        return Day(date / 10000, date / 100 % 100, date % 100) is { } day ? AtClock(day, "6", [new Token(clock, 6, ' ')]) : null;
    }

    private static Period? Part(long year, long part, int of)
    {
        if (!IsYear(year) || part < 1 || part > of)
        {
            return null;
        }

        var start = new DateTime((int)year, (((int)part - 1) * (12 / of)) + 1, 1);
        return new Period(start.Ticks, start.AddMonths(12 / of).Ticks);
    }

    /// <summary>Without a mark, only a recent year makes a week of two numbers.</summary>
    private static Period? BareWeek(long year, long week, DateStyle style) =>
        year is >= 1900 and < 2200 ? Week(year, week, style) : null;

    /// <summary>
    /// In both calendars a year's first week holds 4 January, and a week belongs to the year of its middle day.
    /// </summary>
    private static Period? Week(long year, long week, DateStyle style)
    {
        if (!IsYear(year) || week is < 1 or > 53)
        {
            return null;
        }

        var fourth = new DateTime((int)year, 1, 4);
        int intoWeek = (fourth.DayOfWeek - (style == DateStyle.EpiWeeks ? DayOfWeek.Sunday : DayOfWeek.Monday) + 7) % 7;
        var start = fourth.AddDays((7 * (week - 1)) - intoWeek);
        return start.AddDays(3).Year == year ? Days(start, 7) : null;
    }

    private static Period? Day(long year, long month, long day) =>
        IsYear(year) && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month)
            ? Days(new DateTime((int)year, (int)month, (int)day), 1)
            : null;

    private static Period? DayOfYear(long year, long day) =>
        IsYear(year) && day >= 1 && day <= new DateTime((int)year, 12, 31).DayOfYear
            ? Days(new DateTime((int)year, 1, 1).AddDays(day - 1), 1)
            : null;

    private static Period Days(DateTime start, int days) => new(start.Ticks, start.Ticks + (days * TimeSpan.TicksPerDay));

    private static bool IsYear(long year) => year is >= 2 and <= 9998;

    private static long Year(long twoDigits) => twoDigits + (twoDigits < 50 ? 2000 : 1900);

    private static Period? Short(Period? period) => period is { } known ? known with { ShortYear = true } : null;

    /// <summary>A number or a word of a date, and the separator before it.</summary>
    private readonly record struct Token(long Value, int Digits, char Before)
    {
        /// <summary>Its value as the digits after a decimal mark.</summary>
        public double Fraction => Value / Math.Pow(10, Digits);
    }
}
