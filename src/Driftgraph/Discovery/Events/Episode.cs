using Driftgraph.Readings;

namespace Driftgraph.Discovery.Events;

/// <summary>A <see cref="SharedEvent"/> in the estimator's terms: rows of one recording, both ends included, and variables.</summary>
internal sealed record Episode(SharedEventKind Kind, int First, int Last, int[] Variables)
{
    /// <summary>The unbroken runs of rows that meet a condition. None crosses from one recording to the next.</summary>
    public static IEnumerable<(int First, int Last)> Runs(IReadOnlyList<Recording> recordings, Predicate<int> holds)
    {
        foreach (var recording in recordings)
        {
            for (int row = recording.Start, first = row; row <= recording.End; row++)
            {
                if (row == recording.End || !holds(row))
                {
                    if (row > first)
                    {
                        yield return (first, row - 1);
                    }

                    first = row + 1;
                }
            }
        }
    }

    public SharedEvent Named(StandardisedData data)
    {
        var recording = data.Recordings.First(each => First < each.End);
        return new SharedEvent(
            Kind,
            recording.Name,
            recording.Time.Label(First - recording.Start),
            recording.Time.Label(Last - recording.Start),
            Variables.OrderBy(variable => data.TableColumns[variable]).Select(variable => data.Names[variable])
        );
    }
}
