using Driftgraph.Data;
using Driftgraph.Files;
using NodaTime;
using static Driftgraph.Tests.Files.Tables;

namespace Driftgraph.Tests.Files;

public sealed class ClockChangeTests
{
    private const string Berlin = "Europe/Berlin";

    [Theory]
    [InlineData(Berlin, "2023-10-28", 60, 48, "29 October 2023")]
    [InlineData(Berlin, "2023-10-28", 15, 200, "29 October 2023")]
    [InlineData(Berlin, "2023-03-25", 60, 48, "26 March 2023")]
    [InlineData(Berlin, "2023-03-20", 180, 2000, "26 March 2023 and 1 more")]
    [InlineData("America/Chicago", "2021-01-01", 60, 9000, "14 March 2021 and 1 more")]
    [InlineData(Berlin, "2011-10-29", 60, 48, "30 October 2011")] // The year in which Samoa skipped a day.
    [InlineData("Australia/Sydney", "2022-04-02", 30, 96, "3 April 2022")]
    public void Local_times_keep_their_order_and_spacing(string zone, string day, int minutes, int count, string change)
    {
        string[] rows = Logged(zone, day, minutes, count);

        Assert.All([rows, [.. Enumerable.Reverse(rows)], [.. rows.OrderBy(row => row[..16], StringComparer.Ordinal)]], order =>
        {
            var reading = Read(Table(order));
            Assert.Equal(Counting(count), reading.Values());
            Assert.Equal(($"{rows[^1][..16]}:00", false), (reading.End, reading.Frequency.Irregular));
            reading.Remarks.Notes.AssertMentions($"clock change on {change},");
        });
    }

    [Fact]
    public void Gaps_around_the_repeated_hour_stay_where_they_are()
    {
        string[] rows = Logged(Berlin, "2023-10-28", 15, 200);
        int[] lost = [5, 97, 150];

        Assert.Equal(
            Counting(200).Select((value, i) => lost.Contains(i) ? double.NaN : value),
            Read(Table(rows.Where((_, i) => !lost.Contains(i)))).Values()
        );
    }

    [Fact]
    public void Hours_may_be_labelled_by_their_end() =>
        Assert.Equal(
            Counting(5),
            Read(Table([.. "00 01 02 02 03".Split(' ').Select((hour, i) => $"2023-11-05T{hour}:00,{i}")])).Values()
        );

    [Fact]
    public void An_empty_row_for_the_skipped_hour_is_left_out()
    {
        string[] rows = Logged(Berlin, "2023-03-25", 60, 5400);
        var reading = Read(Table([.. rows[..25], "2023-03-26T02:00,", .. rows[25..]]));

        Assert.Equal(Counting(5400), reading.Values());
        reading.Remarks.Notes.AssertMentions("without 1 empty row");
    }

    [Fact]
    public void A_repeat_on_another_night_is_refused()
    {
        string[] rows = Logged(Berlin, "2023-10-28", 60, 72);

        AssertRefused(() => Read(Table([.. rows[..51], .. rows[50..]])), "'2023-10-30T03:00' is on both line 52 and line 53");
    }

    [Fact]
    public void A_missing_hour_stays_a_gap_unless_a_change_accounts_for_it()
    {
        string[] wholeSummer = Logged("UTC", "2023-03-25", 60, 5400);

        Assert.Equal(1, Read(Table(wholeSummer.Where((_, i) => i != 26))).Table.Gaps);
        Assert.Equal(3, Read(Table(wholeSummer[..48].Where((_, i) => i is not (9 or 26 or 40)))).Table.Gaps);
        Assert.Equal(1, Read(Table(Logged(Berlin, "2023-03-25", 60, 48)), new() { Frequency = "hourly" }).Table.Gaps);
    }

    [Fact]
    public void Joined_files_move_together_or_get_a_warning()
    {
        string[] rows = Logged(Berlin, "2023-10-28", 60, 48);
        var joined = Join(new TableOptions(), ("long.csv", Table(rows)), ("short.csv", Table(rows[..12])));

        Assert.Equal(joined.Values(0)[..12], joined.Values(1)[..12]);
        Join(new TableOptions(), ("local.csv", Table(rows)), ("fixed.csv", Table(Logged("UTC", "2023-10-28", 60, 48))))
            .Remarks.Warnings.AssertMentions("fixed.csv: some of its times do not follow");
    }

    [Fact]
    public void New_rows_go_on_from_earlier_ones_across_a_change()
    {
        string[] rows = Logged(Berlin, "2023-10-28", 60, 48);
        var earlier = Read(Table(rows[..12])).Table;
        var time = earlier.Recordings[0].Time;
        var later = Read(Table(rows[12..]), earlier: new Continuation(earlier.Names, time, earlier.Transforms));

        Assert.Equal(time.Label(12), later.Start);
        Assert.Equal(Counting(48)[12..], later.Values());
    }

    [Fact]
    public void Days_keep_their_dates_where_a_midnight_is_skipped()
    {
        var days = Enumerable
            .Range(15, 16)
            .Select(day => $"2023-04-{day}T{(day == 28 ? 1 : 0):00}:00+0{(day < 28 ? 2 : 3)}:00,{day}");
        Assert.Equal("2023-04-15", Read(Table(days)).Start);
    }

    private static double[] Counting(int count) => [.. Enumerable.Range(0, count).Select(i => (double)i)];

    private static string Table(IEnumerable<string> rows) => string.Join('|', rows.Prepend("time,a"));

    /// <summary>Rows that count up at even steps from a midnight in UTC, under the times of a zone's clocks.</summary>
    private static string[] Logged(string zone, string day, int minutes, int count)
    {
        var start = NodaTime.Text.InstantPattern.General.Parse($"{day}T00:00:00Z").Value;
        LocalDateTime Local(int row) =>
            (start + Duration.FromMinutes(minutes * row)).InZone(DateTimeZoneProviders.Tzdb[zone]).LocalDateTime;
        return [.. Enumerable.Range(0, count).Select(row => FormattableString.Invariant($"{Local(row):uuuu-MM-ddTHH:mm},{row}"))];
    }
}
