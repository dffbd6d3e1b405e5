using System.Text;
using CsCheck;

namespace Driftgraph.Tests.Support;

/// <summary>Property tests that draw the same cases on every run. CsCheck's own seed fixes only the first case.</summary>
internal static class Seeded
{
    private static readonly string[] Insertions =
    [
        "",
        "",
        ",",
        ";",
        "\"",
        "\n",
        "\n\n",
        "\r",
        " ",
        "\t",
        "-",
        ".",
        ":",
        "*",
        "#",
        "0",
        "9",
        "99999999999",
        "e",
        "NA",
        "é",
        "\0",
    ];

    public static void Sample<T>(Gen<T> cases, int count, Action<T> assert)
    {
        var random = new PCG(1, 2024);
        for (int i = 0; i < count; i++)
        {
            cases.Sample(assert, seed: new PCG(1, random.Next64()).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>The bytes with one to three stretches replaced by something that matters to a parser.</summary>
    public static Gen<byte[]> Mutations(byte[] original) =>
        Gen.Select(Gen.Int[0, 9999], Gen.OneOf(0, 0, 1, 1, 2, 12, 200), Gen.OneOf(Insertions))
            .Array[1, 3]
            .Select(edits => edits.Aggregate(original, (bytes, edit) =>
                {
                    int start = (int)((long)edit.Item1 * bytes.Length / 9999),
                        end = Math.Min(bytes.Length, start + edit.Item2);
                    return [.. bytes[..start], .. Encoding.UTF8.GetBytes(edit.Item3), .. bytes[end..]];
                }));

    /// <summary>Asserts that each case is used or gets an <see cref="InputException"/>, and that both happen.</summary>
    public static void AssertOnlyClearErrors<T>(Gen<T> cases, int count, Action<T> use)
    {
        int refused = 0;
        Sample(cases, count, test =>
        {
            try
            {
                use(test);
            }
            catch (InputException error)
            {
                Assert.Matches(@"\w.*[.?]$", error.Message);
                refused++;
            }
        });
        Assert.InRange(refused, 1, count - 1);
    }
}
