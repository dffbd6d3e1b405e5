namespace Driftgraph;

/// <summary>Checks on what a user asks for.</summary>
internal static class Require
{
    public static void That(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new InputException(otherwise);
        }
    }

    public static void InRange(string what, double value, double least, double most) =>
        That(
            value >= least && value <= most,
            FormattableString.Invariant($"{what} must be from {least} to {most}, not {value}.")
        );
}
