namespace Driftgraph.Data;

/// <summary>The sizes past which input is refused, before memory is set aside for it.</summary>
internal static class Limits
{
    public const int Rows = 5_000_000;
    public const int Variables = 20_000;

    /// <summary>The columns of a file, of which <see cref="Variables"/> may be chosen.</summary>
    public const int Columns = 1_000_000;
    public const int Cells = 100_000_000;
    public const int CellLength = 32_767;
    public const int UnpackedBytes = 1_000_000_000;

    private const string SmallerPart = "Give a smaller part of it.";

    /// <summary>Refuses a table of this size if it is past a limit.</summary>
    public static void CheckTable(string source, long rows, long variables)
    {
        Check(source, rows, Rows, "rows");
        Check(source, variables, Variables, "series");
        Check(source, rows * variables, Cells, "cells");
    }

    /// <summary>The same for a file, before its series are chosen.</summary>
    public static void CheckFile(string source, long rows, long columns)
    {
        Check(source, rows, Rows, "rows");
        Check(source, columns, Columns, "columns");
        Check(source, rows * columns, Cells, "cells");
    }

    /// <summary>Refuses what is within the limits, but needs more memory than a container or a scheduler allows.</summary>
    public static void CheckMemory(string source, long leastBytes)
    {
        if (leastBytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw TooLargeForMemory(source);
        }
    }

    public static InputException TooLargeForMemory(string source) =>
        new(
            FormattableString.Invariant(
                $"{source} needs more memory than the {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20:N0} MB on hand. "
            ) + "Give a smaller part of it, or allow more memory."
        );

    public static void Check(string source, long count, long limit, string things, string remedy = SmallerPart)
    {
        if (count > limit)
        {
            throw new InputException(
                FormattableString.Invariant($"{source} has more than {limit:N0} {things}, which is the limit. {remedy}")
            );
        }
    }
}
