using Microsoft.ML;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Tests.Jobs;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Prestack;

/// <summary><c>interpolate</c> on prestack data, against reflections whose times are exact.</summary>
public sealed class AcrossGathersTests : FolderTest
{
    private const int Channels = 20;

    private static readonly SegyBuilder Line = DippingEarth.Line();

    private static readonly Dictionary<string, Func<int, bool>> Losses = new()
    {
        ["random"] = trace => new SeededRandom(1, trace).Chance(0.5),
        ["every second shot"] = trace => trace / Channels % 2 == 1 && trace < 19 * Channels,
        ["a run of shots"] = trace => trace / Channels is >= 8 and < 11,
        ["a cable section"] = trace => trace % Channels is >= 8 and < 12,
        ["near offsets"] = trace => trace % Channels < 2,
    };

    public static TheoryData<string, double> LeastSnrs { get; } =
        new()
        {
            { "random", 22 },
            { "every second shot", 22 },
            { "a run of shots", 18 },
            { "a cable section", 15 },
            { "near offsets", 15 },
        };

    /// <summary>The option that spares a test the search for the line's velocities and weights.</summary>
    private string Analysed => $"--analysis={Write("analysis.yaml", AnalysisTests.OfDippingEarth)}";

    [Theory]
    [MemberData(nameof(LeastSnrs))]
    public void Dead_traces_come_back_and_nothing_else_changes(string loss, double least) => AssertRestored(loss, least, Analysed);

    [Theory]
    [Trait("Tier", "slow")]
    [MemberData(nameof(LeastSnrs))]
    public void The_analysis_that_is_found_brings_them_back_too(string loss, double least) => AssertRestored(loss, least);

    [Fact]
    [Trait("Tier", "slow")]
    public void The_order_of_the_traces_does_not_matter()
    {
        int[] order = [.. Enumerable.Range(0, Line.Traces.Count).OrderBy(trace => new SeededRandom(2, trace).Uniform())];
        var dead = Losses["every second shot"];
        Run("interpolate", Write("in.sgy", Line.Dead(dead).Only(order)), At("out.sgy"));
        Assert.InRange(Snr(Line.Only(order), trace => dead(order[trace])), 22, 80);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_3D_survey_is_restored_over_four_coordinates()
    {
        var patch = DippingEarth.Patch();
        bool Dead(int trace) => trace / 40 == 8 || Losses["random"](trace);
        var outcome = Run("interpolate", Write("in.sgy", patch.Dead(Dead)), At("out.sgy"));
        Assert.Contains("3D midpoints", outcome.Output, StringComparison.Ordinal);
        Assert.InRange(Snr(patch, Dead), 18, 80);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_direct_wave_comes_back_at_near_offsets()
    {
        var direct = Events.Of(1, Line.Traces.Count, DippingEarth.Samples, (_, trace, t) =>
            3 * Events.Ricker(t - 25 * (2 + trace % Channels) / DippingEarth.Velocity / 0.004, 0.1)
        );
        var line = Line with { Traces = direct.Combine(1, Line.Traces, 1) };
        Run("interpolate", Write("in.sgy", line.Dead(Losses["every second shot"])), At("out.sgy"));
        Assert.InRange(Snr(line, Losses["every second shot"]), 18, 80);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Noise_is_not_invented()
    {
        var random = new SeededRandom(3);
        var noise = Line with { Traces = Events.Of(1, Line.Traces.Count, DippingEarth.Samples, (_, _, _) => random.Normal()) };
        Run("interpolate", Write("in.sgy", noise.Dead(Losses["a run of shots"])), At("out.sgy"));
        Assert.InRange(Snr(noise, Losses["a run of shots"]), -0.3, 0.3);
    }

    [Fact]
    public void The_check_hides_whole_shots_and_the_report_shows_each_domain()
    {
        // The line is long enough for the trials' gaps to lie clear of its ends and of the real gap.
        var line = DippingEarth.Line(shots: 40, Channels);
        static bool Dead(int trace) => trace / Channels is >= 18 and < 21;
        string input = Write("in.sgy", line.Dead(Dead));
        var outcome = Run("interpolate", input, At("out.sgy"), Analysed, "--check", "--report", At("r.html"), "--json");
        // No method that works within a gather can restore a whole shot.
        Assert.InRange((double)outcome.Json["classicalSnrDb"]!["wiener"]!, -1, 1);
        string page = File.ReadAllText(At("r.html"));
        Assert.Contains("<h2>Fold</h2>", page, StringComparison.Ordinal);
        Assert.All(["Shot", "Receiver", "Offset", "Midpoint"], domain =>
        {
            Assert.Contains($">{domain} gather, before<", page, StringComparison.Ordinal);
            Assert.Contains($">{domain} gather, after<", page, StringComparison.Ordinal);
        });
        Assert.Equal(Snr(line, Dead), (double)outcome.Json["expectedSnrDb"]!, tolerance: 4);
    }

    [Theory]
    [InlineData("0 2000\n1 2000")]
    [InlineData("# CDP ms m/s\n90, 0, 2000\n90, 800, 2000\n130, 0, 2000")]
    public void A_users_velocities_are_used(string velocities)
    {
        var dead = Losses["near offsets"];
        string input = Write("in.sgy", Line.Dead(dead));
        Run("interpolate", input, At("out.sgy"), Analysed, "--velocity", Write("v.txt", "0 700"));
        double wrong = Snr(Line, dead);
        Run("interpolate", input, At("out.sgy"), Analysed, "--velocity", Write("v.txt", velocities));
        Assert.InRange(Snr(Line, dead), Math.Max(15, wrong + 3), 80);
    }

    [Theory]
    [InlineData("0 2000\n1 fast", "v.txt:2")]
    [InlineData("1 2000\n0.5 2100", "does not come after")]
    [InlineData("0 20", "cannot be right")]
    [InlineData("# none yet", "has no velocities")]
    public void Faulty_velocities_are_refused(string velocities, string message) =>
        Refused(
            message,
            "interpolate",
            Write("in.sgy", Line.Dead(Losses["random"])),
            At("out.sgy"),
            "--velocity",
            Write("v.txt", velocities)
        );

    [Fact]
    public void A_file_without_coordinates_is_restored_gather_by_gather_and_says_so()
    {
        var blank = Line.Dead(Losses["random"]);
        foreach (int position in (int[])[DippingEarth.SourceX, DippingEarth.SourceY, GroupX, DippingEarth.GroupY])
        {
            blank = blank.With(position, _ => 0);
        }
        Assert.Contains("gather by gather", Run("interpolate", Write("in.sgy", blank), At("out.sgy")).Error, StringComparison.Ordinal);
        Run("interpolate", At("in.sgy"), At("network.sgy"), "--method", "network");
        Assert.Equal(File.ReadAllBytes(At("network.sgy")), File.ReadAllBytes(At("out.sgy")));
        Refused("cannot be restored across gathers", "interpolate", At("in.sgy"), At("no.sgy"), "--method", "prestack");
    }

    [Fact]
    public void A_wild_coordinate_is_named_and_spoils_nothing()
    {
        var dead = Losses["every second shot"];
        long[] x = Line.Column(Write("in.sgy", Line), GroupX);
        string input = Write("in.sgy", Line.Dead(dead).With(GroupX, trace => trace == 45 ? 2_000_000_000 : x[trace]));
        Assert.Contains("(trace 46)", Run("interpolate", input, At("out.sgy"), Analysed).Error, StringComparison.Ordinal);
        Assert.InRange(Snr(Line, dead), 20, 80);
        Refused("(trace 46)", "regularise", input, At("regular.sgy"));
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Shards_give_the_bytes_of_one_process()
    {
        string input = Write("in.sgy", Line.Dead(Losses["random"]));
        AssertSameWhenSplit(3, output => ["interpolate", input, output]);
    }

    [Fact]
    public void Absent_shots_and_channels_get_the_headers_that_they_had()
    {
        bool Absent(int trace) => trace / Channels is 5 or 11 or 12 || trace is 0 or 61 or 140 or 141 or 199 or 263 or 399;
        var holed = Line.Only(Enumerable.Range(0, Line.Traces.Count).Where(trace => !Absent(trace))).With(1, i => i + 1);
        var outcome = Run("interpolate", Write("in.sgy", holed), At("out.sgy"), Analysed, "--fill-gaps", "--json");
        Assert.Equal(67, (int)outcome.Json["createdTraces"]!);
        string complete = Write("complete.sgy", Line);
        int[] fields = [1, Shot, Channel, Cdp, Code, Offset, DippingEarth.SourceX, DippingEarth.SourceY, GroupX, DippingEarth.GroupY];
        Assert.All(fields, field => Assert.Equal(Line.Column(complete, field), Line.Column(At("out.sgy"), field)));
        Assert.InRange(Snr(Line, Absent), 20, 80);

        // A method that works within each gather cannot restore a shot, so it adds none.
        Assert.Equal(
            2,
            (int)Run("interpolate", At("in.sgy"), At("out.sgy"), "--fill-gaps", "--method", "linear", "--json").Json["createdTraces"]!
        );
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_shot_that_was_skipped_without_a_number_gets_a_new_one()
    {
        var holed = Line.Only(Enumerable.Range(0, Line.Traces.Count).Where(trace => trace / Channels != 7))
            .With(Shot, i => 1 + i / Channels);
        Run("interpolate", Write("in.sgy", holed), At("out.sgy"), Analysed, "--fill-gaps");
        Assert.Equal([.. Enumerable.Range(1, 7), 20, .. Enumerable.Range(8, 12)], Line.Column(At("out.sgy"), Shot).Distinct());
        Assert.InRange(Snr(Line, trace => trace / Channels == 7), 22, 80);
    }

    [Fact]
    public void A_spread_that_rolls_on_lacks_nothing()
    {
        var rolling = Line.Only(Enumerable.Range(0, Line.Traces.Count).Where(trace => trace % Channels < 12 + trace / Channels));
        Assert.Equal(0, (int)Run("interpolate", Write("in.sgy", rolling), At("out.sgy"), "--fill-gaps", "--json").Json["createdTraces"]!);
    }

    [Fact]
    public void A_saved_chain_keeps_the_surveys_analysis()
    {
        static bool Dead(int trace) => trace / 10 == 3;
        var line = DippingEarth.Line(shots: 7, channels: 10);
        using var survey = Survey.Open(Write("in.sgy", line.Dead(Dead)));
        byte[] Output(MLContext ml, PrestackWindows windows, ITransformer chain)
        {
            ml.Data.SaveAcrossGathers(chain.Transform(windows.Rows), windows, At("out.sgy"));
            return File.ReadAllBytes(At("out.sgy"));
        }
        var ml = new MLContext();
        // A velocity that the data would not give, so that a chain which analysed its rows anew would differ.
        var windows = ml.Data.LoadAcrossGathers(survey, Write("v.txt", "0 2150"));
        var fitted = ml.Transforms.InterpolateAcrossGathers(windows).Fit(windows.Rows);
        ml.Model.Save(fitted, windows.Rows.Schema, At("chain.zip"));

        var other = new MLContext();
        Assert.Equal(Output(ml, windows, fitted), Output(other, windows, other.Model.Load(At("chain.zip"), out _)));
        Assert.InRange(Snr(line, Dead), 20, 80);
    }

    private void AssertRestored(string loss, double least, params string[] options)
    {
        var holed = Line.Dead(Losses[loss]);
        var outcome = Run(["interpolate", Write("in.sgy", holed), At("out.sgy"), "--json", .. options]);
        Assert.InRange(Snr(Line, Losses[loss]), least, 80);
        Assert.True((bool)outcome.Json["acrossGathers"]!);
        var restored = Load(At("out.sgy"));
        Assert.Equal(holed.Traces.Values, (holed with { Traces = restored }).Dead(Losses[loss]).Traces.Values);
        Assert.Equal((holed with { Traces = restored }).ToBytes(), File.ReadAllBytes(At("out.sgy")));
    }

    private double Snr(SegyBuilder truth, Func<int, bool> dead) =>
        Events.Snr(truth.Traces, Load(At("out.sgy")), [.. Enumerable.Range(0, truth.Traces.Count).Select(trace => !dead(trace))]);
}
