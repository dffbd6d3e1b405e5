namespace Driftgraph.Files.Input;

/// <summary>Knows the files of Stata, MATLAB and NumPy by their first bytes. Python reads them, and this reader does not.</summary>
internal static class ForeignFormats
{
    /// <exception cref="InputException">The content is in one of those formats.</exception>
    public static void Refuse(ReadOnlySpan<byte> bytes, string source)
    {
        if (IsStata(bytes))
        {
            throw Refusal(source, "Stata", "pd.read_stata(path)");
        }

        if (IsMatlab(bytes))
        {
            throw Refusal(source, "MATLAB", "scipy.io.loadmat(path)[name]");
        }

        if (bytes is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8))
        {
            throw Refusal(source, "NumPy", "np.load(path)");
        }
    }

    /// <summary>The same for an archive, by the names of its files.</summary>
    public static void RefuseArchive(IReadOnlyList<string> names, string source)
    {
        if (names.Count > 0 && names.All(name => name.EndsWith(".npy", StringComparison.Ordinal)))
        {
            throw Refusal(source, "NumPy", "np.load(path)[name]");
        }
    }

    // Before Stata 13, a file began with its release, its byte order, a one and a zero.
    private static bool IsStata(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("<stata_dta>"u8) || bytes is [>= 102 and <= 115, 1 or 2, 1, 0, ..];

    // A text might begin with the same word, but not have the mark of byte order that ends MATLAB's header.
    private static bool IsMatlab(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("MATLAB "u8)
        && bytes.Length >= 128
        && bytes[126..128] is [(byte)'I', (byte)'M'] or [(byte)'M', (byte)'I'];

    private static InputException Refusal(string source, string program, string reading) =>
        new(
            $"{source} is a {program} file. Export it as CSV, or bring it in through Python with driftgraph.fit({reading}): "
                + "see 'Stata, MATLAB and NumPy files' in docs/python.md."
        );
}
