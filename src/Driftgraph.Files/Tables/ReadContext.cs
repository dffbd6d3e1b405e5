using Driftgraph.Data;
using Driftgraph.Files.Input;

namespace Driftgraph.Files.Tables;

/// <summary>What each stage of reading needs to know, and where it leaves its remarks.</summary>
/// <param name="Options">What the user asked for.</param>
/// <param name="Earlier">The table that these rows continue, if any.</param>
internal sealed record ReadContext(TableOptions Options, Continuation? Earlier)
{
    public Remarks Remarks { get; } = new();
}
