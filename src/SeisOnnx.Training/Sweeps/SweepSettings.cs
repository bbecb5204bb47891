using System.ComponentModel.DataAnnotations;
using SeisOnnx.Yaml;

namespace SeisOnnx.Training.Sweeps;

/// <summary>A sweep as its YAML file has it. docs/training.md describes each key.</summary>
internal sealed record SweepSettings : ICheckedSettings
{
    public const int FormatVersion = 1,
        MostTrials = 100_000;

    public int Version { get; init; } = FormatVersion;

    /// <summary>A file, relative to the sweep's own; or a shipped recipe's name.</summary>
    public string Recipe { get; init; } = "";

    /// <summary>Recipe keys, each with its value in every trial.</summary>
    public YamlMap Set { get; init; } = new("", []);

    /// <summary>Recipe keys, each with a list of values.</summary>
    public YamlMap Vary { get; init; } = new("", []);

    /// <summary>Trials beside the grid, such as a baseline.</summary>
    public YamlMap[] Also { get; init; } = [];

    /// <summary>How many points of the grid are drawn, if not all.</summary>
    [Range(1, MostTrials)]
    public int? Sample { get; init; }

    public int Seed { get; init; } = 1;

    private double GridSize =>
        Vary.Entries.Count == 0 ? 0 : Vary.Entries.Aggregate(1.0, (size, entry) => size * ((YamlList)entry.Value).Items.Count);

    public void Check()
    {
        string? fault =
            Recipe == "" ? "a sweep needs 'recipe', the file to vary. Add it."
            : Vary.Entries.FirstOrDefault(entry => entry.Value is not YamlList { Items.Count: > 0 }).Key is { } key
                ? $"'{key.Text}' under 'vary' needs a list of values, as in [1, 2]. A single value goes under 'set'."
            : GridSize + Also.Length == 0 ? "the sweep has no trial. List recipe keys and their values under 'vary'."
            : Sample is null && GridSize > MostTrials
                ? $"the grid has {GridSize:N0} points, and a sweep at most {MostTrials:N0} trials. Draw some with 'sample'."
            : null;
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    /// <summary>Each trial's own keys and values. In a grid, the last key changes fastest.</summary>
    public IEnumerable<IReadOnlyList<(YamlScalar Key, YamlNode Value)>> Points()
    {
        int[] sizes = [.. Vary.Entries.Select(entry => ((YamlList)entry.Value).Items.Count)];
        var choices =
            Sample < GridSize
                ? Drawn(sizes).DistinctBy(choice => string.Join(',', choice)).Take(Sample.Value)
                : sizes.Aggregate(
                    (IEnumerable<int[]>)(
                        sizes.Length == 0
                            ? []
                            :
                            [
                                [],
                            ]
                    ),
                    (all, size) => all.SelectMany(choice => Enumerable.Range(0, size).Select(i => (int[])[.. choice, i]))
                );
        return choices
            .Select(
                IReadOnlyList<(YamlScalar, YamlNode)> (choice) =>
                    [.. Vary.Entries.Select((entry, axis) => (entry.Key, ((YamlList)entry.Value).Items[choice[axis]]))]
            )
            .Concat(Also.Select(trial => trial.Entries));
    }

    // Each key goes through its values in shuffled rounds, so that all are tried equally often, and a larger sample only adds trials.
    private IEnumerable<int[]> Drawn(int[] sizes)
    {
        for (int draw = 0; ; draw++)
        {
            yield return
            [
                .. sizes.Select(
                    (size, axis) =>
                    {
                        var random = new SeededRandom(Seed, axis, draw / size);
                        return Enumerable.Range(0, size).OrderBy(_ => random.Uniform()).ElementAt(draw % size);
                    }
                ),
            ];
        }
    }
}
