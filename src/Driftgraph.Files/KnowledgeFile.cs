using Driftgraph.Files.Input;

namespace Driftgraph.Files;

/// <summary>Reads prior knowledge in the format of Tetrad's knowledge files.</summary>
public static class KnowledgeFile
{
    /// <summary>Reads a file. Its names are checked when a fit matches them to a table's columns.</summary>
    /// <exception cref="InputException">The file cannot be read, or a line makes no sense.</exception>
    public static PriorKnowledge Read(string path) => Read(path, tetradLags: null);

    /// <inheritdoc cref="Read(string)"/>
    /// <param name="path">The file.</param>
    /// <param name="tetradLags">
    /// Whether a name without a lag stands for lag 0 alone, as in Tetrad, and not for every lag. Null is false, with a warning
    /// if the file has lagged names and the two readings differ.
    /// </param>
    /// <param name="onWarning">Called with that warning.</param>
    public static PriorKnowledge Read(string path, bool? tetradLags, Action<string>? onWarning = null)
    {
        var file = InputFile.Load(path);
        return Parse(TextDecoding.Decode(file.Bytes, file.Name, named: null, out _), file.Name, tetradLags, onWarning);
    }

    internal static PriorKnowledge Parse(string text, string source, bool? tetradLags = null, Action<string>? onWarning = null)
    {
        var statements = new KnowledgeText(text, source);
        var meaning = new KnowledgeMeaning(statements, tetradLags ?? false);
        if (tetradLags is null && meaning.FirstReadOtherwiseByTetrad() is { } node)
        {
            onWarning?.Invoke(
                $"{source}, line {node.Line}: '{node.Name}' is taken for every lag, where Tetrad takes it for lag 0 alone. "
                    + "Pass --tetrad-lags for Tetrad's reading, or --tetrad-lags false to keep this one."
            );
        }

        return meaning.Knowledge();
    }
}
