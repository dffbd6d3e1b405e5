namespace Driftgraph.Data;

/// <summary>A <see cref="TransformStep"/> as plain data.</summary>
/// <param name="Kind">Which step it is.</param>
/// <param name="Memory">What it remembers of earlier rows; null for an unknown value.</param>
internal sealed record TransformStepData(string Kind, double?[] Memory);

/// <summary>
/// How a column is made from raw values, as it stands after some row. Plain, immutable data that a file can hold.
/// </summary>
/// <param name="Column">The column's name.</param>
/// <param name="Name">The transform as a user writes it, such as <c>logdiff</c>.</param>
/// <param name="Steps">The steps, in the order in which they are applied.</param>
internal sealed record ColumnTransform(string Column, string Name, TransformStepData[] Steps)
{
    /// <summary>Transforms, in place, the raw values of the rows that come next, and returns the state after them.</summary>
    /// <param name="values">One value for each row, gaps included.</param>
    /// <param name="time">Those rows' times, for messages.</param>
    /// <param name="warmUp">How many leading rows only fill the memory; an unfit value there counts as missing.</param>
    /// <param name="aggregation">The column's periods, if they span several rows. The steps see only each one's last.</param>
    /// <exception cref="InputException">A value has no transform, such as the logarithm of zero.</exception>
    public ColumnTransform Apply(Span<double> values, TimeAxis time, int warmUp = 0, Aggregation? aggregation = null)
    {
        var steps = Resume();
        for (int row = 0; row < values.Length; row++)
        {
            if (aggregation?.EndsAt(time, row) == false)
            {
                continue;
            }

            foreach (var step in steps)
            {
                double input = values[row];
                if (row >= warmUp && step.Objection(input) is { } objection)
                {
                    throw new InputException(
                        FormattableString.Invariant(
                            $"Column '{Column}' cannot take '{Name}' at {time.Label(row)}, where it is {input:G6}: {objection}."
                        ) + " Choose another transform, or leave the row out with --missing, --since or --until."
                    );
                }

                values[row] = step.Forward(input);
                step.Remember(input);
            }
        }

        return this with
        {
            Steps = [.. Steps.Select((data, i) => data with { Memory = steps[i].Save() })],
        };
    }

    /// <summary>
    /// Turns a path of the rows that come next back into the original scale, a row at a time or, for an aggregated
    /// column, a period at a time. It gives NaN where it would have to start from a raw value that is missing.
    /// </summary>
    public Func<double, double> Restorer()
    {
        var steps = Resume();
        return value =>
        {
            for (int i = steps.Length - 1; i >= 0; i--)
            {
                value = steps[i].Backward(value);
                steps[i].Remember(value);
            }

            return value;
        };
    }

    /// <summary>The steps, ready for the next row.</summary>
    /// <exception cref="InputException">The data is damaged.</exception>
    public TransformStep[] Resume() =>
        Steps is null || Array.Exists(Steps, step => step is null)
            ? throw new InputException($"The transform of '{Column}' lacks its steps.")
            : Array.ConvertAll(Steps, TransformStep.Resume);
}
