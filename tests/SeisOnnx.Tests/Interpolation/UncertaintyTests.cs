using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Masks;
using SeisOnnx.ML;
using SeisOnnx.Synthetic;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Interpolation;

/// <summary>The standard deviations of traces that are restored within panels.</summary>
public sealed class UncertaintyTests : FolderTest
{
    private static readonly Panel Noisy = WithNoise(Events.Layers(80, 128), 0.2);
    private static readonly bool[] Half = TraceMask.Random(0.5, 1).Keeps(Noisy);

    /// <summary>The share of the removed samples that lie within the 90% interval.</summary>
    internal static double Cover(Panel truth, Panel result, Panel deviations, bool[] live) =>
        Enumerable
            .Range(0, truth.Values.Length)
            .Where(i => !live[i / truth.Samples])
            .Average(i => Math.Abs(truth.Values[i] - result.Values[i]) < 1.645 * deviations.Values[i] ? 1.0 : 0);

    // Without every second trace, white noise cannot be told from fine detail that can be restored, so the interval is a compromise.
    [Theory]
    [InlineData("random:0.5", 1, 0.82)]
    [InlineData("regular:2", 1, 0.7)]
    [InlineData("gaps:8:40", 1, 0.82)]
    [InlineData("random:0.5", 20, 0.82)]
    public void About_nine_in_ten_true_samples_lie_within_the_interval_and_the_result_is_the_same(string mask, int lines, double least)
    {
        var truth = WithNoise(SyntheticImage.Create(new SeededRandom(5), lines, lines > 1 ? 24 : 120, lines > 1 ? 48 : 160), 0.2);
        bool[] live = TraceMask.Parse(mask, 1).Keeps(truth);
        var (result, deviations) = Restore(truth.Keep(live));
        Assert.InRange(Cover(truth, result, deviations, live), least, 0.98);
        Assert.DoesNotContain(deviations.Keep(live).Values, value => value != 0);
        Assert.Equal(Interpolate(truth.Keep(live)).Values, result.Values);
    }

    // Noise that no neighbour shares cannot be predicted, so where the signal is simple the error is just that noise.
    [Fact]
    public void The_deviation_follows_the_noise_and_grows_into_a_gap()
    {
        var random = new SeededRandom(2);
        static double Noise(int t) => t < 96 ? 0.1 : 0.5;
        var truth = Events.Of(1, 96, 192, (_, _, t) => Math.Sin(0.5 * t) + Noise(t) * random.Normal());
        var deviations = Restore(truth.Keep(truth.Without(20, 50, 70)), "--method", "wiener").Deviations;
        Assert.All([40, 150], t => Assert.InRange(deviations[50][t] / Noise(t), 0.8, 1.7));

        deviations = Restore(Noisy.Keep(Noisy.Without([10, .. Enumerable.Range(34, 13)]))).Deviations;
        Assert.InRange(deviations[40].ToArray().Average() / deviations[10].ToArray().Average(), 1.5, 10);
    }

    [Theory]
    [InlineData(80)]
    [InlineData(-80)]
    public void The_deviations_are_in_the_units_of_the_data(int power)
    {
        float unit = MathF.ScaleB(1, power);
        var plain = Restore(Noisy.Keep(Half), "--method", "linear").Deviations;
        Assert.Equal(
            plain.Combine(unit, plain, 0).Values,
            Restore(Noisy.Keep(Half).Combine(unit, Noisy, 0), "--method", "linear").Deviations.Values
        );
    }

    [Fact]
    public void Far_from_every_live_trace_the_deviation_is_about_the_amplitude_of_the_data()
    {
        var truth = Events.Layers(200, 64);
        var deviations = Restore(truth.Keep(truth.Without([.. Enumerable.Range(16, 184)])), "--method", "wiener").Deviations;
        Assert.All([60, 199], trace => Assert.InRange(deviations[trace].ToArray().Average() / Imperfections.Rms(truth), 0.6, 3));
    }

    [Fact]
    public void The_file_has_the_headers_of_the_output_and_floats_whatever_that_has()
    {
        var planes = Events.Planes();
        bool[] live = planes.Without(5, 20);
        var segy = new SegyBuilder(planes.Keep(live));
        Run("convert", Write("floats.sgy", segy), At("in.sgy"), "--format", "int16");
        Run("interpolate", At("in.sgy"), At("short.sgy"), "--method", "linear", "--uncertainty", At("sigma.sgy"));
        Run("interpolate", At("in.sgy"), At("out.sgy"), "--method", "linear", "--format", "ieee");
        byte[] Headers(string name) =>
            [.. File.ReadAllBytes(At(name)).Where((_, i) => i < segy.Start || (i - segy.Start) % segy.RecordBytes < 240)];
        Assert.Equal(Headers("out.sgy"), Headers("sigma.sgy"));
        Assert.Contains(Load(At("sigma.sgy"))[5].ToArray(), value => !float.IsInteger(value));
    }

    [Fact]
    public void Shards_and_a_selection_give_the_bytes_of_the_whole_job_and_the_calibration_can_be_corrected()
    {
        var truth = WithNoise(Events.Layers(1200, 200), 0.2);
        bool[] live = TraceMask.Random(0.3, 1).Keeps(truth);
        string[] command = ["interpolate", Write("in.sgy", new SegyBuilder(truth.Keep(live))), "--method", "linear"];
        AssertSameWhenSplit(2, output => [.. command, output, "--uncertainty", output + ".sigma.sgy"]);
        Assert.Equal(File.ReadAllBytes(At("whole.sgy.sigma.sgy")), File.ReadAllBytes(At("split.sgy.sigma.sgy")));
        var whole = Load(At("whole.sgy.sigma.sgy"));
        Assert.InRange(Cover(truth, Load(At("whole.sgy")), whole, live), 0.85, 0.97);

        string[] some = [.. command, At("some.npy"), "--traces", "601:620", "--uncertainty", At("sigma.npy")];
        double factor = (double)Run([.. some, "--save-analysis", At("found.yaml"), "--json"]).Json["uncertaintyFactor"]!;
        float[] expected = whole.Take([.. Enumerable.Range(600, 20)]).Values;
        Assert.Equal(expected, Load(At("sigma.npy")).Values);
        Assert.NotEqual(1, factor);
        Assert.Contains(FormattableString.Invariant($"factor: {factor}"), File.ReadAllText(At("found.yaml")), StringComparison.Ordinal);

        string doubled = Write(
            "doubled.yaml",
            FormattableString.Invariant($"version: 1\nanalyses: [uncertainty: {{factor: {2 * factor}}}]")
        );
        Run([.. some, "--analysis", doubled]);
        Assert.Equal(expected.Select(value => 2 * value), Load(At("sigma.npy")).Values);
        Run([.. command, At("plain.npy"), "--analysis", doubled, "--traces", "601:620"]);
    }

    [Fact]
    public void Parts_that_were_made_without_it_are_not_taken_for_a_job_with_it()
    {
        string[] command = ["interpolate", Write("in.npy", Noisy.Keep(Half)), At("out.npy"), "--method", "linear", "--shard", "1/1"];
        Run(command);
        Run([.. command, "--uncertainty", At("sigma.npy")]);
        Run("merge", At("out.npy"));
        Assert.Equal(Restore(Noisy.Keep(Half), "--method", "linear").Deviations.Values, Load(At("sigma.npy")).Values);
    }

    [Fact]
    public void A_key_a_job_a_batch_and_a_saved_chain_all_give_the_same()
    {
        float[] expected = Restore(Noisy.Keep(Half), "--method", "linear").Deviations.Values;
        string input = At("holed.npy");
        Run("run", "linear", "--input", input, "--output", At("a.npy"), "--set", $"uncertainty={At("key.npy")}");
        new ProcessingJob(Pipeline.Load("linear"), input, At("b.npy")) { Uncertainty = At("job.npy") }.Run();
        Run("run", "linear", "--input", At("hol*.npy"), "--output", At("out"), "--uncertainty", At("batch"));
        Assert.All(["key.npy", "job.npy", "batch/holed.npy"], name => Assert.Equal(expected, Load(At(name)).Values));

        var ml = new MLContext();
        var rows = ml.Data.LoadFromSegy(input);
        float[] ColumnOf(ITransformer chain) => chain.Transform(rows).GetColumn<float[]>("Uncertainty").Single();
        Assert.Equal(
            expected,
            ColumnOf(Pipeline.Load("linear").CreateEstimator(ml.Transforms).Append(ml.Transforms.EstimateUncertainty()).Fit(rows))
        );
        Run("run", "linear", "--set", "uncertainty=unused.npy", "--save-chain", At("chain.zip"));
        Assert.Equal(expected, ColumnOf(ml.Model.Load(At("chain.zip"), out _)));
    }

    [Fact]
    public void The_report_greys_a_gap_that_is_guessed_and_not_traces_that_are_sure()
    {
        int Greyed(bool[] live)
        {
            Restore(Noisy.Keep(live), "--method", "wiener", "--report", At("page.html"));
            var said = System.Text.RegularExpressions.Regex.Match(File.ReadAllText(At("page.html")), @"which is (\d+)% of the restored");
            return int.Parse(said.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture);
        }
        Assert.InRange(Greyed(Noisy.Without(10, 30, 50)), 0, 5);
        Assert.InRange(Greyed(Noisy.Without([.. Enumerable.Range(30, 50)])), 50, 100);
    }

    [Fact]
    public void It_is_refused_where_nothing_is_restored_last_and_in_place_of_another_file()
    {
        string input = Write("in.npy", Noisy.Keep(Half));
        Refused(
            "does not end by restoring",
            "run",
            "interpolate-and-enhance",
            "--input",
            input,
            "--output",
            At("o.npy"),
            "--uncertainty",
            At("s.npy")
        );
        Refused(input, "interpolate", input, At("o.npy"), "--uncertainty", input);
        Refused(At("o.npy"), "interpolate", input, At("o.npy"), "--uncertainty", At("o.npy"));
    }

    private static Panel WithNoise(Panel panel, double level)
    {
        Imperfections.AddNoise(new SeededRandom(4), panel, level);
        return panel;
    }

    private (Panel Result, Panel Deviations) Restore(Panel holed, params string[] options) =>
        (Interpolate(holed, ["--uncertainty", At("deviations.npy"), .. options]), Load(At("deviations.npy")));
}
