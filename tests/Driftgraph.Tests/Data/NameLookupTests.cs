namespace Driftgraph.Tests.Data;

public class NameLookupTests
{
    private static readonly SeriesTable Table = new(
        ["gdp", "Interest rate"],
        [
            [1.0],
            [2.0],
        ]
    );

    [Fact]
    public void A_column_is_found_whatever_its_case_and_spacing() => Assert.Equal(2, Table.Column("interest_rate")[0]);

    [Theory]
    [InlineData("gpd", "Did you mean 'gdp'?")]
    [InlineData("intrest rate", "Did you mean 'Interest rate'?")]
    [InlineData("pdg", "There are 'gdp', 'Interest rate'.")]
    public void A_typo_gets_a_suggestion(string typed, string ending) =>
        Assert.EndsWith(
            ending,
            Assert.Throws<InputException>(() => Table.Column(typed).Length).Message,
            StringComparison.Ordinal
        );
}
