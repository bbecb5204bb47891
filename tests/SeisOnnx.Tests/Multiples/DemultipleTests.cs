using System.Numerics.Tensors;
using SeisOnnx.Metrics;
using SeisOnnx.Multiples;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Multiples;

public sealed class DemultipleTests : FolderTest
{
    [Fact]
    public void On_a_modelled_streamer_srme_finds_the_primaries_and_the_network_improves_on_it()
    {
        double srme = Gain(towed: true, "srme");
        Assert.InRange(srme, 8, 60);
        Assert.InRange(Gain(towed: true, "network") - srme, 0.05, 60);
    }

    [Theory]
    [Trait("Tier", "slow")]
    [InlineData("epsi", true)]
    [InlineData("srme", false)]
    [InlineData("network", false)]
    public void Each_method_takes_the_data_toward_the_true_primaries(string method, bool towed) =>
        Assert.InRange(Gain(towed, method), 8, 60);

    [Fact]
    public void The_network_is_not_run_where_srme_leaves_as_much_as_on_field_data()
    {
        var line = MarineLines.Towed(true, shots: 8);
        var random = new SeededRandom(1);
        var noise = SeisOnnx.Signal.TraceFilter.Apply(Events.Of(1, 240, MarineLines.Samples, (_, _, _) => random.Normal()), f =>
            f < 0.2 ? 1 : 0
        );
        line.Traces.Combine(1, noise, 0.12f * TensorPrimitives.Max(line.Traces.Values));
        var srme = Demultiple(line, "--method", "srme");
        var outcome = Run("demultiple", At("in.sgy"), At("out.sgy"), "--analysis", At("ready.yaml"));
        Assert.Contains("not used on 8 of 8 sampled gathers", outcome.Output, StringComparison.Ordinal);
        Assert.InRange(Snr(srme, Load(At("out.sgy"))), 120, double.PositiveInfinity);
    }

    [Theory]
    [InlineData("srme")]
    [InlineData("network")]
    public void Primaries_survive_where_there_are_no_multiples(string method) =>
        Assert.InRange(
            Snr(MarineLines.Towed(false).Traces, Demultiple(MarineLines.Towed(false), "--method", method)),
            20,
            double.PositiveInfinity
        );

    [Fact]
    [Trait("Tier", "slow")]
    public void The_network_s_correction_fades_as_more_leftover_is_asked_for()
    {
        var srme = Demultiple(MarineLines.Towed(true), "--method", "srme");
        double Correction(string leftover)
        {
            Run(
                "run",
                "demultiple",
                "--input",
                At("in.sgy"),
                "--output",
                At("faded.sgy"),
                "--analysis",
                At("ready.yaml"),
                "--set",
                "stages.generator.fallBackAbove=0",
                "--set",
                $"stages.generator.fallBackBelow={leftover}"
            );
            return Load(At("faded.sgy")).Minus(srme).Values.Sum(value => (double)value * value);
        }
        double whole = Correction("0");
        Assert.InRange(Correction("0.15") / whole, 0.001, 0.9);
        Assert.InRange(Correction("10") / whole, 0, 1e-6);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Multiples_of_the_wide_angle_sea_floor_reflection_are_removed_and_a_loud_direct_wave_predicts_none()
    {
        string survey = Write(
            "survey.yaml",
            """
            earth: {spacing: 18, width: 1800, depth: 400, water: 200, velocities: [1900, 2000], layers: 1, folds: 0}
            peakFrequency: 11
            stepsPerPeriod: 20
            sources: {x: {first: 100, step: 25, count: 64}}
            receivers: {x: {first: 100, step: 25, count: 64}}
            interval: 0.008
            samples: 170
            """
        );
        Run("simulate", survey, At("in.sgy"), "--set", "surface=free");
        Run("simulate", survey, At("truth.sgy"), "--set", "surface=ghosts");
        Run("demultiple", At("in.sgy"), At("out.sgy"), "--method", "srme");
        // Offsets of a kilometre and more.
        Panel Far(string name) => Load(At(name)).Take([.. Enumerable.Range(0, 64 * 64).Where(i => Math.Abs(i / 64 - i % 64) >= 40)]);
        Assert.InRange(Snr(Far("truth.sgy"), Far("out.sgy")) - Snr(Far("truth.sgy"), Far("in.sgy")), 12, 60);

        Run("simulate", survey, At("in.sgy"), "--set", "surface=absorbing");
        Run("demultiple", At("in.sgy"), At("out.sgy"));
        Assert.InRange(Snr(Load(At("in.sgy")), Load(At("out.sgy"))), 45, double.PositiveInfinity);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void The_faint_tail_of_a_shallow_line_is_not_taken_for_a_gain()
    {
        string[] shallow = ["earth.seed=3", "earth.water=100", "sources.x.count=32"];
        Run(["simulate", "marine", At("in.sgy"), .. shallow.SelectMany(setting => (string[])["--set", setting])]);
        Assert.Equal(0, (double)Run("demultiple", At("in.sgy"), At("out.sgy"), "--method", "srme", "--json").Json["gainPower"]!);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void A_streamer_line_without_multiples_keeps_its_mute_and_is_given_no_gain()
    {
        string[] small = ["surface=absorbing", "earth.width=2200", "earth.depth=700", "sources.x.count=24", "samples=300"];
        Run(["simulate", "marine", At("in.sgy"), .. small.SelectMany(setting => (string[])["--set", setting])]);
        var json = Run("demultiple", At("in.sgy"), At("out.sgy"), "--method", "srme", "--json").Json;
        Assert.Equal((true, 0), ((bool)json["directWaveMuted"]!, (double)json["gainPower"]!));
        Assert.InRange(Snr(Load(At("in.sgy")), Load(At("out.sgy"))), 28, double.PositiveInfinity);
    }

    [Fact]
    public void Headers_and_dead_traces_stay_and_the_two_outputs_add_up_to_the_input()
    {
        var segy = MarineLines.Towed(true).With(SegyBuilder.Code, i => i % 41 == 7 ? 2 : 1);
        var primaries = Demultiple(segy, "--multiples", At("removed.sgy"), "--report", At("page.html"));
        byte[] input = File.ReadAllBytes(At("in.sgy"));
        foreach (byte[] output in ((string[])["out.sgy", "removed.sgy"]).Select(name => File.ReadAllBytes(At(name))))
        {
            Assert.Equal(input.Length, output.Length);
            Assert.DoesNotContain(Enumerable.Range(0, input.Length), i =>
                input[i] != output[i] && (i < segy.Start || (i - segy.Start) % segy.RecordBytes < 240)
            );
        }
        var dead = (segy.Start + 7 * segy.RecordBytes)..(segy.Start + 8 * segy.RecordBytes);
        Assert.Equal(input[dead], File.ReadAllBytes(At("out.sgy"))[dead]);
        Assert.InRange(Snr(Load(At("in.sgy")), primaries.Combine(1, Load(At("removed.sgy")), 1)), 130, double.PositiveInfinity);
        Assert.All([">Data<", ">Primaries<", ">Multiples<", "Near-offset section", "Autocorrelations"], text =>
            Assert.Contains(text, File.ReadAllText(At("page.html")), StringComparison.Ordinal)
        );
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void The_result_depends_on_neither_threads_nor_trace_order_nor_how_positions_are_given()
    {
        var segy = MarineLines.Towed(true);
        var expected = Demultiple(segy, "--method", "srme", "--threads", "1");
        Assert.Equal(expected.Values, Demultiple(segy, "--method", "srme", "--threads", "3").Values);

        long[] cdps = segy.Column(At("in.sgy"), SegyBuilder.Cdp);
        int[] sorted = [.. Enumerable.Range(0, cdps.Length).OrderBy(i => cdps[i])];
        Assert.InRange(Snr(expected.Take(sorted), Demultiple(segy.Only(sorted), "--method", "srme")), 60, double.PositiveInfinity);
        Assert.InRange(
            Snr(expected, Demultiple(segy.With(73, _ => 0).With(77, _ => 0).With(81, _ => 0).With(85, _ => 0), "--method", "srme")),
            25,
            double.PositiveInfinity
        );
    }

    [Fact]
    public void A_recording_delay_is_counted_from_time_zero()
    {
        SegyBuilder Late(SegyBuilder segy) =>
            segy.With(109, _ => 80) with
            {
                Traces = Events.Of(1, segy.Traces.Count, MarineLines.Samples - 20, (_, x, t) => segy.Traces[x][t + 20]),
            };
        var (data, truth) = (Late(MarineLines.Towed(true)), Late(MarineLines.Towed(false)).Traces);
        Assert.InRange(Snr(truth, Demultiple(data, "--method", "srme")) - Snr(truth, data.Traces), 8, 60);
    }

    [Fact]
    public void A_direct_wave_is_kept_out_of_the_prediction_and_stays_in_the_output()
    {
        var (data, truth) = (MarineLines.Towed(true), MarineLines.Towed(false).Traces);
        double size = 3 * TensorPrimitives.Max(truth.Values);
        var direct = Events.Of(1, truth.Count, truth.Samples, (_, i, t) =>
            size * Math.Pow(3.0 / (32 - i % 30), 2) * Events.Ricker(t - (32 - i % 30) * MarineLines.Spacing / 6, 0.09)
        );
        Assert.False((bool)Summary(data, "--method", "srme")["directWaveMuted"]!);
        var result = Summary(data with { Traces = data.Traces.Copy().Combine(1, direct, 1) }, "--method", "srme");
        Assert.True((bool)result["directWaveMuted"]!);
        Assert.InRange(Snr(truth, Load(At("out.sgy")).Minus(direct)) - Snr(truth, data.Traces), 7, 60);
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void Epsi_reports_its_misfit_and_finds_the_wavelet()
    {
        var result = Summary(MarineLines.Towed(true), "--method", "epsi");
        float[] found = [.. result["wavelet"]!["values"].Numbers().Select(value => (float)value)],
            ricker = [.. found.Select((_, i) => (float)Events.Ricker(i + (int)result["wavelet"]!["firstSample"]!, 22 * 0.004))];
        Assert.InRange(Math.Abs(TensorPrimitives.CosineSimilarity(found, ricker)), 0.9, 1);
        Assert.InRange((double)result["misfit"]!, 0, 0.1);
    }

    [Theory]
    [InlineData(false, 7)]
    [InlineData(true, 11)]
    [Trait("Tier", "slow")]
    public void A_long_line_is_worked_in_apertures_that_leave_no_shot_behind(bool calibrated, double leastGain)
    {
        var (data, truth) = (MarineLines.Towed(true, 48), MarineLines.Towed(false, 48).Traces);
        using var survey = Survey.Open(Write("in.sgy", data));
        var line = LineGeometry.Of(survey).Line;
        line = calibrated ? new Calibration { SeaFloor = SeaFloorCurve.Of(line), FillsNearOffsets = true }.Remove(line) : line;
        var multiples = new LineMultiples(line, new SrmeSettings { Iterations = 3 }, 96 * 96 * MarineLines.Samples);
        var shots = multiples.EstimateAll(new Work());
        Assert.InRange(multiples.Apertures, 3, 10);
        Assert.Equal(48, shots.Length);
        Assert.All(shots.Index(), shot =>
        {
            int[] traces = [.. Enumerable.Range(30 * shot.Index, 30)];
            Assert.InRange(
                Snr(truth.Take(traces), data.Traces.Take(traces).Minus(shot.Item)) - Snr(truth.Take(traces), data.Traces.Take(traces)),
                leastGain,
                60
            );
        });
    }

    [Fact]
    public void What_is_not_a_marine_line_is_told_what_is_needed()
    {
        var line = MarineLines.Towed(true);
        (string Message, SegyBuilder File)[] cases =
        [
            ("looks like a stacked section", new SegyBuilder(Events.Planes())),
            ("holds a single gather", line.Only(Enumerable.Range(0, 30))),
            ("is a 3D survey", new SegyBuilder(Events.Planes(8, 40, lines: 8)).AsCube(8)),
            (
                "is a 3D survey",
                line.With(81, i => 4_000_000 + 200 * (i / 30) - 100 * (3 + i % 30 / 2) + 600 * (i % 2))
                    .With(85, i => 60_000_000 + 150 * (i / 30) - 75 * (3 + i % 30 / 2) - 800 * (i % 2))
            ),
            (
                "no usable coordinates or offsets",
                new SegyBuilder(line.Traces)
                    .With(SegyBuilder.Shot, i => i / 30)
                    .With(SegyBuilder.Channel, i => i % 30)
                    .With(SegyBuilder.Cdp, _ => 0)
            ),
        ];
        // EPSI needs a line, where SRME would work within each gather.
        Assert.All(cases, file => Refused(file.Message, "demultiple", Write("in.sgy", file.File), At("out.sgy"), "--method", "epsi"));
        Assert.All([cases[0], cases[2], cases[4]], file => Refused(file.Message, "demultiple", Write("in.sgy", file.File), At("out.sgy")));
        var commonOffset = line.Only(Enumerable.Range(0, 16).Select(shot => 30 * shot));
        Refused("has no gather with 4 live traces at different offsets", "demultiple", Write("in.sgy", commonOffset), At("out.sgy"));
        Refused("is a NumPy array", "demultiple", Write("in.npy", line.Traces), At("out.npy"));
        Refused("same file", "demultiple", Write("in.sgy", line), At("out.sgy"), "--multiples", At("out.sgy"));
        Refused("not 'demultiple'", "demultiple", At("in.sgy"), At("out.sgy"), "--model", "enhance");
    }

    private static double Snr(Panel truth, Panel estimate) => Recovery.Of(truth.Values, estimate.Values).SnrDb;

    private double Gain(bool towed, string method)
    {
        var data = towed ? MarineLines.Towed(true) : MarineLines.Fixed(true);
        var truth = (towed ? MarineLines.Towed(false) : MarineLines.Fixed(false)).Traces;
        return Snr(truth, Demultiple(data, "--method", method)) - Snr(truth, data.Traces);
    }

    private Panel Demultiple(SegyBuilder segy, params string[] options)
    {
        Summary(segy, options);
        return Load(At("out.sgy"));
    }

    private System.Text.Json.Nodes.JsonNode Summary(SegyBuilder segy, params string[] options) =>
        Run([
            "demultiple",
            Write("in.sgy", segy),
            At("out.sgy"),
            "--json",
            "--analysis",
            Write("ready.yaml", MarineLines.Analysis),
            .. options,
        ]).Json;
}
