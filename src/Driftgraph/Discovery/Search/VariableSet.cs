using System.Runtime.CompilerServices;

namespace Driftgraph.Discovery.Search;

/// <summary>A set of variables, one to a bit. It starts empty, and copies share their members.</summary>
internal readonly struct VariableSet(int variables)
{
    private readonly ulong[] words = new ulong[(variables + 63) / 64];

    public VariableSet(int variables, IEnumerable<int> members)
        : this(variables)
    {
        foreach (int member in members)
        {
            words[member >> 6] |= 1UL << member;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Has(int variable) => (words[variable >> 6] >> variable & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Toggle(int variable) => words[variable >> 6] ^= 1UL << variable;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasAll(VariableSet others)
    {
        ulong lacking = 0;
        for (int k = 0; k < words.Length; k++)
        {
            lacking |= others.words[k] & ~words[k];
        }

        return lacking == 0;
    }
}
