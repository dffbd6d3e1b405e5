using Driftgraph.Files.Input;

namespace Driftgraph.Files.Layout;

/// <summary>The part of a time that a column's heading announces.</summary>
internal enum TimeRole
{
    None,

    /// <summary>A heading that a series might have as well, such as <c>t</c> or <c>reaction time</c>.</summary>
    Hint,
    Time,
    Date,
    Year,
    Quarter,
    Month,
    Week,
    Day,
    DayOfYear,
    Hour,
    Minute,
    Second,
}

/// <summary>What the words in a table's margins mean.</summary>
internal static class Headings
{
    private static readonly (TimeRole Role, string Words)[] Roles =
    [
        (TimeRole.Date, " date dates datetime datum fecha yyyymm yyyymmdd yearmonth "),
        (TimeRole.Time, " time timestamp period timeperiod zeit zeitraum periode période periodo tiempo temps unixtime "),
        (TimeRole.Year, " year yr yy yyyy jahr année annee año ano anno jaar "),
        (TimeRole.Quarter, " quarter qtr quartal trimestre "),
        (TimeRole.Month, " month mon mo mm monat mois mes mese maand "),
        (
            TimeRole.Week,
            " week wk ww kw cw woche kalenderwoche semaine semana settimana isoweek epiweek mmwrweek "
                + "calendarweek weekno weeknum weeknumber weekofyear yearweek yearwk yrwk yw yyww yyyyww "
        ),
        (TimeRole.Day, " day dd dy tag jour día dia giorno "),
        (TimeRole.DayOfYear, " doy dayofyear yday "),
        (TimeRole.Hour, " hour hr hh stunde heure hora "),
        (TimeRole.Minute, " minute mn "),
        (TimeRole.Second, " second "),
        (
            TimeRole.Hint,
            " t ts ds data index idx step timestep timepoint sample frame obs row rownames epoch elapsed seconds sec ms "
        ),
    ];

    private const string TimeWords = " time timestamp datetime datum year period ";

    private const string Runs =
        " run recording session trial scan subject subj participant patient person animal id unit batch experiment episode "
        + "replicate rep repetition sequence trajectory ";

    private static readonly string[] WeekStems = ["week", "woche", "semaine", "semana", "settimana"];

    private const string Units =
        " unit units einheit percent pct index usd eur gbp m s ms kg g mm cm km h hz v mv µv uv w kw mw kwh "
        + "pa hpa bar ppm ppb c k degc deg m/s km/h °c °f ";

    private const string Summaries = " total totals sum summe gesamt mean average avg median ";

    public static TimeRole RoleOf(string heading)
    {
        string[] words = WordsOf(heading);
        int bracket = heading.AsSpan().IndexOfAny('(', '[');
        string whole = string.Concat(bracket > 0 ? WordsOf(heading[..bracket]) : words);
        var role = Array.Find(Roles, entry => Lists(entry.Words, whole)).Role;
        return role != TimeRole.None ? role
            : Array.Exists(words, word => Lists(TimeWords, word) || word.EndsWith("date", StringComparison.Ordinal))
                ? TimeRole.Hint
            : TimeRole.None;
    }

    /// <summary>Whether a heading stands for no name: it is empty, or what pandas and R put in place of an empty one.</summary>
    public static bool IsUnnamed(string heading) =>
        heading is "" or "...1"
        || heading.StartsWith("Unnamed: ", StringComparison.Ordinal)
        || PandasMetadata.IsUnnamedIndex(heading);

    /// <summary>
    /// Whether a heading is one that pandas, polars or R gives to row numbers, though a series might have it too.
    /// </summary>
    public static bool MayBeIndex(string heading) => heading is "index" or "level_0" or "row_nr" or "rownames";

    /// <summary>Whether a heading could be that of a column that tells recordings apart, such as <c>subject_id</c>.</summary>
    public static bool MayNameRuns(string heading) => WordsOf(heading).Any(word => Lists(Runs, word));

    public static bool MentionsWeeks(string heading) =>
        WeekStems.Any(stem => heading.Contains(stem, StringComparison.OrdinalIgnoreCase))
        || WordsOf(heading).Append(heading).Any(word => RoleOf(word) == TimeRole.Week);

    public static bool MentionsEpiWeeks(string heading) =>
        WordsOf(heading)
            .Any(word => word.StartsWith("epi", StringComparison.Ordinal) || word.StartsWith("mmwr", StringComparison.Ordinal));

    public static bool IsUnit(string text) =>
        text is ['(' or '[', ..] or ['i', 'n', ' ', ..] or "%" or [_, _, _, _, '=', '1', '0', '0']
        || Lists(Units, text.ToLowerInvariant());

    public static bool IsSummary(string text) => WordsOf(text).Any(word => Lists(Summaries, word));

    public static bool AnnouncesTransformCodes(string text) =>
        WordsOf(text) is ["transform" or "transformation" or "tcode" or "tcodes", ..];

    private static bool Lists(string list, string word) =>
        !word.Contains(' ', StringComparison.Ordinal) && list.Contains($" {word} ", StringComparison.Ordinal);

    private static string[] WordsOf(string text) =>
        text.ToLowerInvariant()
            .Split([' ', '_', '-', '.', ':', '/', '\\', '(', ')', '[', ']', '#'], StringSplitOptions.RemoveEmptyEntries);
}
