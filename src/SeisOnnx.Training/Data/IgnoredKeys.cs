using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Finds the keys of a recipe's <c>data</c> that were set, and that its dataset would not read.</summary>
internal static class IgnoredKeys
{
    private static readonly string[] ReadByAll = ["folder", "batch", "traces", "samples", "validationExamples"];

    /// <summary>Keys that only tell the mix of field and synthetic patches.</summary>
    private static readonly string[] Mix = ["validation", "synthetic", "augment"];

    private static readonly string[] Masks = ["masks", "oneMaskPerBatch", "augment"];

    public static string[] Of(DataSettings data, DatasetKind kind)
    {
        string[] read = kind switch
        {
            DatasetKind.Slices => ["survey", "share", .. Masks],
            DatasetKind.Multiples => ["survey", "share", "earths", "flatEarths", "augment"],
            DatasetKind.Denoising => [.. Mix, "rawSignal", "rawShots"],
            DatasetKind.Images => ["volumes", "survey", "earths", "degrade", "augment"],
            DatasetKind.ModelledShots => ["survey", "share", .. Masks],
            DatasetKind.BlindEnhancement => [.. Mix, "ownBursts", "judgedCorners"],
            DatasetKind.Interpolation => [.. Mix, .. Masks, "migrated", .. data.Folder is null ? [] : (string[])["survey", "share"]],
            DatasetKind.Cleaning => [.. Mix, "rawSignal", "rawShots"],
            DatasetKind.Pairs => ["pairs"],
            DatasetKind.CompleteGathers => ["pairs", "augment"],
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
        var changed = Yaml
            .YamlBinder.Flatten(data)
            .Except(Yaml.YamlBinder.Flatten(new DataSettings()))
            .Select(setting => setting.Key.Split('.')[0]);
        bool readsFolder = kind is not (DatasetKind.Pairs or DatasetKind.CompleteGathers);
        return [.. changed.Except(read).Except(ReadByAll.Where(key => readsFolder || key != "folder")).Select(key => $"data.{key}")];
    }
}
