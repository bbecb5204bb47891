using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Steps;

/// <summary>The kinds of step, by what may stand before and after them.</summary>
internal enum Phase
{
    /// <summary>Makes an experiment's input, and keeps the truth.</summary>
    Spoil,

    /// <summary>Is a whole operation on data in its own units, and needs no other step.</summary>
    Alone,

    /// <summary>Gives each row an estimate of its multiples.</summary>
    Predict,

    Subtract,

    Normalize,

    /// <summary>Makes a first estimate, of normalised data.</summary>
    Estimate,

    Refine,

    /// <summary>Replaces a band of the estimate.</summary>
    Slices,

    Restore,

    Measure,

    Similarity,
}

/// <summary>Checks the order of a pipeline's steps, and cuts them into passes.</summary>
internal static class StepOrder
{
    private const string Key = "stages";

    // The phases with which an operation starts, and those with which one ends.
    private static readonly Phase[] Opening = [Phase.Normalize, Phase.Predict, Phase.Alone];
    private static readonly Phase[] Closing = [Phase.Restore, Phase.Subtract, Phase.Alone];

    /// <summary>Refuses a wrong order, and names the first step that is out of place.</summary>
    public static void Check(IReadOnlyList<Step> steps)
    {
        if (steps.Count == 0)
        {
            throw new InputException($"'{Key}' is empty. List some, such as [normalize, wiener, restore].");
        }
        for (int i = 0; i < steps.Count; i++)
        {
            var previous = i == 0 ? null : steps[i - 1];
            if (!After(previous?.Phase).Contains(steps[i].Phase))
            {
                throw Fault(
                    steps,
                    i,
                    $"{(previous is null ? "cannot come first" : $"cannot follow '{previous.Name}'")}. {Advice(previous)}"
                );
            }
        }
        if (steps[^1].Phase is not (Phase.Spoil or Phase.Measure or Phase.Similarity) && !Closing.Contains(steps[^1].Phase))
        {
            throw Fault(steps, steps.Count - 1, $"cannot come last. {Advice(steps[^1])}");
        }
        foreach (var (i, (step, before, after)) in InPlace(steps).Index())
        {
            if (step.FaultAmong(before, after) is { } fault)
            {
                throw Fault(steps, i, fault);
            }
        }
    }

    /// <summary>Some operations need a pass to themselves. Those between them share one, row by row.</summary>
    public static IEnumerable<Step[]> Passes(IEnumerable<Step> steps)
    {
        List<Step> pass = [];
        foreach (var step in steps)
        {
            bool finished = pass.Count > 0 && pass[0].NeedsOwnPass && Closing.Contains(pass[^1].Phase);
            if (finished || (pass.Count > 0 && step.NeedsOwnPass))
            {
                yield return [.. pass];
                pass.Clear();
            }
            pass.Add(step);
        }
        yield return [.. pass];
    }

    /// <summary>The steps of a pass, cut wherever an operation begins or ends.</summary>
    public static IEnumerable<Step[]> Operations(IReadOnlyList<Step> steps)
    {
        for (int first = 0, end = 1; end <= steps.Count; end++)
        {
            if (end == steps.Count || steps[end - 1].Phase == Phase.Spoil || Closing.Contains(steps[end - 1].Phase))
            {
                yield return [.. steps.Take(first..end)];
                first = end;
            }
        }
    }

    /// <summary>The place of the step that ends the last operation, if all that this does is to restore or regularise traces; or else -1.</summary>
    public static int LastRestoring(IReadOnlyList<Step> steps)
    {
        var last = Operations(steps).LastOrDefault(operation => Closing.Contains(operation[^1].Phase)) ?? [];
        return new Pass(last).Effects is Effects.FillsMissing or Effects.Regrids
            ? steps.Index().Last(step => Closing.Contains(step.Item.Phase)).Index
            : -1;
    }

    /// <summary>Each step, with the others of its pass.</summary>
    public static IEnumerable<(Step Step, Step[] Before, Step[] After)> InPlace(IEnumerable<Step> steps) =>
        Passes(steps).SelectMany(pass => pass.Select((step, i) => (step, pass[..i], pass[(i + 1)..])));

    private static Phase[] After(Phase? phase) =>
        phase switch
        {
            null => [Phase.Spoil, .. Opening],
            Phase.Spoil => [Phase.Spoil, .. Opening, Phase.Measure, Phase.Similarity],
            Phase.Predict => [Phase.Subtract, Phase.Normalize],
            Phase.Normalize => [Phase.Estimate, Phase.Slices],
            Phase.Estimate or Phase.Refine => [Phase.Refine, Phase.Slices, Phase.Restore],
            Phase.Slices => [Phase.Restore],
            Phase.Restore or Phase.Subtract or Phase.Alone => [.. Opening, Phase.Measure, Phase.Similarity],
            Phase.Measure => [Phase.Similarity],
            Phase.Similarity => [],
            _ => throw new ArgumentOutOfRangeException(nameof(phase)),
        };

    private static string Advice(Step? previous)
    {
        string names = string.Join(", ", After(previous?.Phase).SelectMany(StepNames.In));
        return previous is null ? $"Start with one of: {names}."
            : names == "" ? $"Put '{previous.Name}' last."
            : $"Follow '{previous.Name}' with one of: {names}.";
    }

    private static InputException Fault(IReadOnlyList<Step> steps, int index, string fault) =>
        YamlBinder.FaultOfItem(Key, index, $"stage {index + 1}, '{steps[index].Name}', {fault}");
}
