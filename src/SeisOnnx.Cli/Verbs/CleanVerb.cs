using System.CommandLine;
using SeisOnnx.Cleaning;
using SeisOnnx.ML;

namespace SeisOnnx.Cli.Verbs;

internal sealed class CleanVerb : ProcessingVerb
{
    private readonly Option<string[]> _only;
    private readonly Option<string[]> _skip;
    private readonly Option<string> _noise;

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
        var pipeline = Pipeline.Load(
            "clean",
            $"stages.clean.only=[{string.Join(", ", kinds.Words())}]",
            $"stages.clean.model={Model(parsed) ?? "clean"}"
        );
        return JobFor(parsed, pipeline) with { Removed = parsed.GetValue(_noise) };
    }
}
