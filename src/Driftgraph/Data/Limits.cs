namespace Driftgraph.Data;

/// <summary>The sizes past which input is refused, before memory is set aside for it.</summary>
internal static class Limits
{
    public const int Rows = 5_000_000;
    public const int Variables = 20_000;
    public const int Cells = 100_000_000;
    public const int CellLength = 32_767;
    public const int UnpackedBytes = 1_000_000_000;

    /// <summary>Refuses a table of this size if it is past a limit.</summary>
    public static void CheckTable(string source, long rows, long variables)
    {
        Check(source, rows, Rows, "rows");
        Check(source, variables, Variables, "series");
        Check(source, rows * variables, Cells, "cells");
    }

    public static void Check(string source, long count, long limit, string things)
    {
        if (count > limit)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"{source} has more than {limit:N0} {things}, which is the limit. Give a smaller part of it."
                )
            );
        }
    }
}
