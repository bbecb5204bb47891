using SeisOnnx.Parts;
using SeisOnnx.Training;

namespace SeisOnnx.Cli.Output;

/// <summary>Puts into words and JSON fields what only the tool does for a job.</summary>
internal static class Outcomes
{
    public static Result AddPart(this Result result, PartSummary part, string output) =>
        result
            .Add(
                "Shard",
                $"{part.Shard}: {part.Items:N0} {part.Unit}, kept in {part.Path}",
                ("shard", part.Shard.Number),
                ("shards", part.Shard.Count),
                ("items", part.Items),
                ("part", part.Path)
            )
            .Add("Next", $"when all {part.Shard.Count:N0} have run, seisonnx merge {Slurm.Shell.Quote(output)}", ("output", output));

    public static void AddAdaptation(this Result result, Adaptation outcome) =>
        result.Add(
            "Adapted",
            $"{outcome.Steps:N0} steps; {outcome.BeforeSnrDb:F2} dB before and {outcome.AfterSnrDb:F2} after {outcome.Judge}, so the {(outcome.Kept ? "adapted" : "original")} model is used"
                + (outcome.StoppedEarly ? ". It stopped early, as adapting will hardly help on this data" : ""),
            (
                "adaptation",
                Result.Node(
                    new
                    {
                        outcome.Steps,
                        BeforeSnrDb = Result.Number(outcome.BeforeSnrDb),
                        AfterSnrDb = Result.Number(outcome.AfterSnrDb),
                        outcome.Kept,
                        outcome.StoppedEarly,
                    }
                )
            )
        );
}
