using System.CommandLine;
using SeisOnnx.Cleaning;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

internal sealed class CleanVerb : ProcessingVerb
{
    private readonly Option<string[]> _only;
    private readonly Option<string[]> _skip;
    private readonly Option<string> _noise;
    private readonly Option<string[]> _force;
    private readonly Option<double?> _slowest;
    private readonly Option<double?> _fastest;
    private readonly Option<double?> _groundRollHz;
    private readonly Option<double?> _swellHz;

    public CleanVerb()
        : base(
            "clean",
            "Finds and removes swell, hum, spikes, bad channels and ground roll. Headers and good traces stay as they are.",
            "raw.sgy clean.sgy --noise removed.sgy --report clean.html",
            "clean"
        )
    {
        _only = Declare<string[]>(
            "--only",
            "Look only for these, with commas between: swell, hum, spikes, channels, noisy-channels, reversed-channels, ground-roll.",
            "KINDS"
        );
        _skip = Declare<string[]>("--skip", "Leave these kinds alone.", "KINDS");
        _force = Declare<string[]>("--force-on", "Remove these even if the analysis does not find them: swell, ground-roll, hum.", "KINDS");
        _slowest = Declare<double?>(
            "--cone-slowest",
            "The velocity at the late edge of the ground roll's cone. It goes with --cone-fastest.",
            "M/S"
        );
        _fastest = Declare<double?>("--cone-fastest", "The velocity at its early edge. Without the two, the cone is found.", "M/S");
        _groundRollHz = Declare<double?>(
            "--ground-roll-highest",
            "Remove no ground roll above this frequency. Without it, it is found.",
            "HZ"
        );
        _swellHz = Declare<double?>("--swell-highest", "Remove no swell above this frequency. Without it, it is found.", "HZ");
        _noise = Declare<string>("--noise", "Also write what was removed. It and the output add up to the input.", "FILE");
        DeclareShared(regularising: false);
    }

    protected override ProcessingJob Describe(ParseResult parsed)
    {
        NoiseKinds? Kinds(Option<string[]> option) =>
            parsed.GetValue(option) is [_, ..] lists ? NoiseNames.Parse(lists.SelectMany(list => list.Split(','))) : null;
        var kinds = (Kinds(_only) ?? NoiseKinds.All) & ~(Kinds(_skip) ?? NoiseKinds.None);
        if (kinds == NoiseKinds.None)
        {
            throw new InputException("--only and --skip leave no kind of noise to remove. Drop one of them.");
        }
        if (parsed.GetValue(_slowest) is null != parsed.GetValue(_fastest) is null)
        {
            throw new InputException("--cone-slowest and --cone-fastest go together. Give both or neither.");
        }
        string? Number(Option<double?> option) => parsed.GetValue(option)?.ToString(System.Globalization.CultureInfo.InvariantCulture);
        (string Key, string? Value)[] settings =
        [
            ("only", $"[{string.Join(", ", kinds.Words())}]"),
            ("model", Model(parsed)),
            ("force", Kinds(_force) is { } forced ? $"[{string.Join(", ", forced.Words())}]" : null),
            ("coneVelocities", Number(_slowest) is { } slowest ? $"[{slowest}, {Number(_fastest)}]" : null),
            ("groundRollHighestHz", Number(_groundRollHz)),
            ("swellHighestHz", Number(_swellHz)),
        ];
        var pipeline = Pipeline.Load(
            "clean",
            [.. settings.Where(setting => setting.Value is not null).Select(setting => $"stages.clean.{setting.Key}={setting.Value}")]
        );
        return JobFor(parsed, pipeline) with { Removed = parsed.GetValue(_noise) };
    }
}
