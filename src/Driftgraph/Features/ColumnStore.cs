using System.Collections.Concurrent;
using Driftgraph.Readings;

namespace Driftgraph.Features;

/// <summary>The columns of some data's features. One that is asked for twice is kept, while there is room. None may be written to.</summary>
internal sealed class ColumnStore(StandardisedData data)
{
    private const long MostBytes = 128 << 20;

    private readonly ConcurrentDictionary<Feature, FeatureColumn?> kept = [];
    private long bytes;

    public StandardisedData Data => data;

    public FeatureColumn this[Feature feature]
    {
        get
        {
            bool isKnown = kept.TryGetValue(feature, out var stored);
            var column = stored ?? FeatureColumn.Of(feature, data);
            if (stored is null)
            {
                kept[feature] =
                    isKnown && Interlocked.Add(ref bytes, 2L * sizeof(double) * data.Rows) <= MostBytes ? column : null;
            }

            return column;
        }
    }
}
