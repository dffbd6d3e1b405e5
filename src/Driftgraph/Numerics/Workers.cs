using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Driftgraph.Numerics;

/// <summary>
/// The means of computing. Work items are independent and results keep their order, so threads change only the speed.
/// </summary>
/// <param name="Threads">The most threads to use.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Workers(int Threads, CancellationToken Cancellation)
{
    public static Workers Single { get; } = new(1, CancellationToken.None);

    public LaneWidth Width { get; init; } = LaneWidths.Widest;

    public static Workers Of(int? threads, CancellationToken cancellation) =>
        threads is < 1
            ? throw new InputException($"The number of threads must be 1 or more, not {threads}.")
            : new Workers(threads ?? Environment.ProcessorCount, cancellation);

    public TResult[] Map<TResult>(int count, Func<int, TResult> work)
    {
        var results = new TResult[count];
        For(count, index => results[index] = work(index));
        return results;
    }

    public void For(int count, Action<int> work)
    {
        if (Threads == 1)
        {
            for (int index = 0; index < count; index++)
            {
                Cancellation.ThrowIfCancellationRequested();
                work(index);
            }

            return;
        }

        try
        {
            // Items differ widely in cost, so they are handed out one at a time.
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation },
                work
            );
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
