using System.Text.RegularExpressions;
using SeisOnnx.ML;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Stages;
using SeisOnnx.Parts;
using SeisOnnx.Prestack;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Jobs;

public sealed class AnalysisTests : FolderTest
{
    /// <summary>All that restoring <see cref="DippingEarth.Line"/> needs, so that a test can do without the search.</summary>
    internal const string OfDippingEarth = """
        version: 1
        analyses:
          - prestack:
              velocities:
                - timesSeconds: [0]
                  stackingMetresPerSecond: [2000]
              predictions:
                - moveout: normal
                  liveTraces: 64
              gatherWeight: 0
        """;

    private static readonly SegyBuilder Whole = DippingEarth.Line(shots: 10, channels: 12);
    private static readonly SegyBuilder Holed = Whole.Dead(trace => trace / 12 == 5);

    [Fact]
    public void A_saved_analysis_gives_the_same_bytes_and_only_what_is_deleted_is_found_anew()
    {
        string input = Write("in.sgy", Holed);
        Run("interpolate", input, At("found.sgy"), "--save-analysis", At("found.yaml"));
        string saved = File.ReadAllText(At("found.yaml"));
        var again = Run("interpolate", input, At("given.sgy"), "--analysis", At("found.yaml"), "--save-analysis", At("given.yaml"));
        Assert.Equal(File.ReadAllBytes(At("found.sgy")), File.ReadAllBytes(At("given.sgy")));
        Assert.Equal(saved, File.ReadAllText(At("given.yaml")));
        Assert.Contains("Analysis:", again.Output, StringComparison.Ordinal);

        string edited = Regex.Replace(saved, @"liveTraces: \d+", "liveTraces: 40");
        string cut = Regex.Replace(edited, @"      velocities:.*?(?=      predictions:)", "", RegexOptions.Singleline);
        Assert.DoesNotContain("timesSeconds", cut, StringComparison.Ordinal);
        Run("interpolate", input, At("edited.sgy"), "--analysis", Write("cut.yaml", cut), "--save-analysis", At("whole.yaml"));
        Assert.Equal(edited, File.ReadAllText(At("whole.yaml")));
        Assert.NotEqual(File.ReadAllBytes(At("found.sgy")), File.ReadAllBytes(At("edited.sgy")));
    }

    [Theory]
    [InlineData("[2000]", "[2]", "a.yaml:6: 'stackingMetresPerSecond' is out of range")]
    [InlineData("[0]", "[0, 1]", "a.yaml:5: there are 2 'timesSeconds' and 1")]
    [InlineData("liveTraces", "liveTrace", "a.yaml:9: unknown key 'liveTrace'")]
    [InlineData("version: 1", "version: 2", "a.yaml:1: this file has version 2")]
    [InlineData("gatherWeight: 0", "gatherWeight: 0\n  - degrade", "a.yaml:11: no stage of this job takes the analysis 'degrade'")]
    public void A_value_that_cannot_be_right_is_named_with_its_line(string right, string wrong, string message) =>
        Refused(
            message,
            "interpolate",
            Write("in.sgy", Holed),
            At("out.sgy"),
            "--analysis",
            Write("a.yaml", OfDippingEarth.Replace(right, wrong, StringComparison.Ordinal))
        );

    [Fact]
    public void Shards_take_the_analysis_of_the_first_and_parts_of_another_are_not_merged()
    {
        string[] command =
        [
            "run",
            "experiment",
            "--set",
            "stages=[{degrade: {lowPass: 0}}]",
            "--input",
            Write("in.sgy", Whole),
            "--output",
            At("out.sgy"),
        ];
        Run([.. command, "--shard", "1/2"]);
        string stored = Assert.Single(Directory.GetFiles(new PartsFolder(At("out.sgy")).Path, "analysis-*"));
        string first = File.ReadAllText(stored);
        // As another processor might have found it.
        File.WriteAllText(stored, Regex.Replace(first, @"(?<=rms\\u0022:)[0-9.]+", "0.25"));
        Run([.. command, "--shard", "2/2"]);
        Assert.Contains("degrade.analysis was", Try("merge", At("out.sgy")).Error, StringComparison.Ordinal);

        Run([.. command, "--shard", "1/2"]);
        Run("merge", At("out.sgy"));
        var noise = Load(At("out.sgy")).Minus(Whole.Traces).Values;
        Assert.Equal(0.5 * 0.25, Math.Sqrt(noise.Average(value => value * value)), 0.005);
        Assert.Empty(Directory.GetDirectories(Folder));
    }

    [Fact]
    public void Regularise_stands_in_a_pipeline_and_runs_in_shards_with_typed_findings()
    {
        string input = Write("in.sgy", Holed);
        string analysis = Write("a.yaml", OfDippingEarth);
        var alone = new RegularisationJob(input, At("alone.sgy")) { BinMetres = 12.5, OffsetStepMetres = 50 }.ToProcessingJob();
        alone = alone with { Pipeline = alone.Pipeline.WithAnalysis(analysis) };
        alone.RunShard(2, 2);
        alone.RunShard(1, 2);
        var merged = alone.Merge(2);
        Assert.Equal(
            (1, 12.5, 50),
            merged.Find<GridFindings>() is { } grid ? (grid.Inlines, grid.BinMetres, grid.OffsetStepMetres) : default
        );
        Assert.Equal(("normal", 2000), (merged.Find<PrestackFindings>()!.Moveout, merged.Find<PrestackFindings>()!.FastestMetresPerSecond));
        Assert.Null(merged.Find<CleaningFindings>());

        string yaml =
            $"version: 1\nanalysis: {analysis}\nstages:\n  - regularise: {{bin: 12.5, offsetStep: 50, balance: true}}\n  - normalize\n  - linear\n  - restore";
        Run("run", Write("both.yaml", yaml), "--input", input, "--output", At("both.sgy"));
        Run("interpolate", At("alone.sgy"), At("then.sgy"), "--method", "linear");
        Assert.Equal(File.ReadAllBytes(At("then.sgy")), File.ReadAllBytes(At("both.sgy")));
    }

    [Fact]
    public void The_library_restores_an_absent_shot_as_the_verb_does()
    {
        string input = Write("in.sgy", Whole.Only(Enumerable.Range(0, 120).Where(trace => trace / 12 != 5)));
        string analysis = Write("a.yaml", OfDippingEarth);
        Run("interpolate", input, At("verb.sgy"), "--fill-gaps", "--analysis", analysis);
        var pipeline = Pipeline.Interpolate().WithAnalysis(analysis);
        using var survey = pipeline.Open(input, new() { FillGaps = true });
        Assert.Equal(12, pipeline.Run(survey, At("library.sgy")).RestoredTraces);
        Assert.Equal(File.ReadAllBytes(At("verb.sgy")), File.ReadAllBytes(At("library.sgy")));
    }

    [Fact]
    public void A_stage_gets_the_flags_that_the_analysis_turned_off()
    {
        var chosen = new KrigingParameters(MoveoutKind.Normal, 0.2, 64, Reciprocal: false) { HasDirectWaves = false };
        var settings = new PrestackSettings(new(new(0, 0, 25, 100, false, 20), [], [new(chosen, 1, 1)], 0), null);
        Assert.Equal(chosen, SettingsJson.Read<PrestackSettings>(SettingsJson.Write(settings)).Recipe!.Shares[0].Approach);
    }

    [Fact]
    public void A_saved_chain_warns_only_of_what_it_lacks()
    {
        Assert.Empty(Run("run", "clean", "--save-chain", At("clean.zip")).Error);
        Assert.Contains(
            "leaves out of the stage 'srme' its prediction",
            Run("run", "srme", "--save-chain", At("srme.zip")).Error,
            StringComparison.Ordinal
        );
    }
}
