namespace Driftgraph;

/// <summary>How to read times whose spelling allows more than one reading.</summary>
public enum DateStyle
{
    /// <summary>The reading that gives the most regular series.</summary>
    Auto,

    /// <summary><c>01/02/2024</c> is 1 February.</summary>
    DayFirst,

    /// <summary><c>01/02/2024</c> is 2 January.</summary>
    MonthFirst,

    /// <summary><c>24/02/01</c> is 1 February 2024, and <c>2024:02</c> is February.</summary>
    YearFirst,

    /// <summary><c>2024:02</c> is the second quarter.</summary>
    Quarters,

    /// <summary><c>2010-11</c> is the year that begins in 2010.</summary>
    FiscalYears,

    /// <summary>Days since 30 December 1899, as spreadsheets count them; since 1904 in a workbook that says so.</summary>
    Serial,

    /// <summary>Seconds since 1970; milli-, micro- or nanoseconds where the number is too large for that.</summary>
    Unix,

    /// <summary>Plain numbers, not dates.</summary>
    Numbers,

    /// <summary><c>202402</c> and <c>2024-02</c> are the second ISO week, which begins on a Monday.</summary>
    Weeks,

    /// <summary>The same for epidemiological (MMWR) weeks, which begin on a Sunday.</summary>
    EpiWeeks,
}
