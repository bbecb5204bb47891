using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using SeisOnnx.Files;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.ML.Steps;
using SeisOnnx.Reports;

namespace SeisOnnx.ML.Jobs;

/// <summary>Carries out a <see cref="PreviewJob"/>: opens the survey, chooses gathers, tries each variant on them, and writes the page.</summary>
internal static class PreviewRun
{
    public static PreviewResult Execute(PreviewJob job, Work work)
    {
        var clock = Stopwatch.StartNew();
        job.Require();
        DeviceChooser.Require(Device.Parse(job.Device));
        using var survey = job.Variants[0].Pipeline.Open(job.Input, job.Reading, work);
        job.Log?.Invoke($"Found {survey.Description}; {survey.MissingTraces:N0} traces are missing.");
        using var trials = new VariantTrials(job, survey, work);
        var choice = new PreviewChoice(job, survey, trials, work);
        VariantResult[] results = [.. job.Variants.Select(variant => trials.Try(variant, choice))];

        bool subtracts = job.Variants.Any(variant =>
            variant.Pipeline.Effects.Subtracts() && !variant.Pipeline.Effects.HasFlag(Effects.Regrids)
        );
        string[] gathers = [.. results[0].Gathers.Select(gather => gather.Name)];
        var summary = new Result()
            .AddInput(job.Input, survey)
            .Add("Shown", string.Join("; ", gathers), ("gathers", Result.Node(gathers)))
            .Fields(("device", trials.Device.Name), ("analyses", trials.Analyses));
        if (job.SaveAnalysis is { } analysis)
        {
            AnalysisFile.Save(analysis, trials.First!, job.Reads);
            summary.Add("Analysis", results.Length > 1 ? $"{analysis}, of {job.Variants[0].Name}" : analysis, ("analysis", analysis));
        }
        ShownVariant[] shown =
        [
            .. results.Select(one => new ShownVariant(
                one.Variant.Name,
                subtracts ? Scores(one) : [],
                one.Variant.Command,
                one.Warnings,
                one.Gathers
            )),
        ];
        var page = PreviewPage.Of(job.Input, shown, subtracts, [.. summary.Lines, .. Legend(job, subtracts)], survey.Warnings);
        OutputFile.WriteAll(job.Report, Encoding.UTF8.GetBytes(page.ToString()), job.Reads);

        foreach (var variant in shown)
        {
            Describe(summary, variant);
        }
        summary
            .Add("Report", job.Report, ("report", job.Report))
            .Fields(("variants", new JsonArray([.. results.Select(ToJson)])), ("seconds", Math.Round(clock.Elapsed.TotalSeconds, 3)));
        return new(results, [.. survey.Warnings, .. Warnings(results)], summary);
    }

    private static string[] Scores(VariantResult result) =>
        [
            result.RemovedDb is { } level ? $"{level:F1} dB" : "nothing",
            result.SignalSurvival is { } share ? $"{100 * share:F0}%" : "not checked",
        ];

    private static IEnumerable<(string, string)> Legend(PreviewJob job, bool subtracts)
    {
        if (subtracts)
        {
            yield return (
                "Removed",
                "The energy of what was removed from the gathers shown, in dB of their input's: -20 dB is a hundredth."
            );
            yield return (
                "Signal survival",
                "How much is left of weak reflections that were added to those gathers. Under 90% is too little."
            );
        }
        if (job.Variants.Any(variant => variant.Pipeline.Effects.HasFlag(Effects.Regrids)))
        {
            yield return ("Before", "In the place of each new trace, the recorded one that is nearest in midpoint and offset.");
        }
        yield return ("SeisOnnx", Release.Version);
    }

    private static void Describe(Result summary, ShownVariant variant)
    {
        summary.Add(
            "Variant",
            variant.Scores is [var removed, var survival] ? $"{variant.Name}: removed {removed}, signal survival {survival}" : variant.Name
        );
        if (variant.Command is { } command)
        {
            summary.Add("  Whole file", command);
        }
    }

    private static JsonObject ToJson(VariantResult result) =>
        new()
        {
            ["name"] = result.Variant.Name,
            ["removedDb"] = result.RemovedDb is { } level ? Math.Round(level, 3) : null,
            ["signalSurvival"] = result.SignalSurvival is { } share ? Math.Round(share, 4) : null,
            ["command"] = result.Variant.Command,
            ["warnings"] = Result.Node(result.Warnings),
        };

    private static IEnumerable<string> Warnings(VariantResult[] results) =>
        from result in results
        from warning in result.Warnings
        group result.Variant.Name by warning into names
        select names.Count() == results.Length ? names.Key : $"With {string.Join("; ", names)}: {names.Key}";
}
