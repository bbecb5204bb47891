using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.ML;
using SeisOnnx.Multiples;
using SeisOnnx.Numerics;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Multiples.Gathers;

namespace SeisOnnx.Tests.Multiples;

public sealed class RadonTests : FolderTest
{
    private const int Samples = 400;

    private static readonly double[] Spread = Offsets(40, 50, 50);

    // Flat, with amplitudes that fall with offset. The last changes its sign.
    private static readonly Panel Primaries = Traces(Spread, Samples, (x, t) =>
        (1 - 0.5 * Square(x)) * Wavelet(t - 0.4) + 0.6 * Wavelet(t - 0.9) + (0.4 - 0.8 * Square(x)) * Wavelet(t - 1.25)
    );

    private static readonly Panel Multiples = Traces(Spread, Samples, (x, t) =>
        -0.8 * Wavelet(t - 0.8 - 0.18 * Square(x)) + 0.5 * Wavelet(t - 1.2 - 0.3 * Square(x))
    );

    private static MarineGather Flattened => Of(Primaries.Copy().Combine(1, Multiples, 1), Spread);

    [Theory]
    [InlineData(7)]
    [InlineData(12)]
    public void The_solver_agrees_with_a_dense_one(int size)
    {
        var random = new SeededRandom(size);
        double[] angles = [.. Enumerable.Range(0, 5).Select(_ => 3 * random.Normal())];
        Complex Entry(int lag) => angles.Aggregate(Complex.Zero, (sum, angle) => sum + Complex.FromPolarCoordinates(1, angle * lag));
        static Complex16 Lanes(Complex value) => new(Vector512.Create((float)value.Real), Vector512.Create((float)value.Imaginary));
        float[] diagonal = [.. Enumerable.Range(0, size).Select(i => 0.1f + i)];
        Complex[] right = [.. Enumerable.Range(0, size).Select(_ => new Complex(random.Normal(), random.Normal()))];
        var dense = MathNet.Numerics.LinearAlgebra.Matrix<Complex>.Build.Dense(size, size, (i, j) =>
            Entry(i - j) + (i == j ? diagonal[i] : 0)
        );
        var expected = dense.Solve(MathNet.Numerics.LinearAlgebra.CreateVector.DenseOfArray(right));
        var values = Array.ConvertAll(right, Lanes);
        new ToeplitzSolver(size).Solve([.. Enumerable.Range(0, size).Select(lag => Lanes(Entry(lag)))], diagonal, values);
        Assert.All(values.Index(), value =>
            Assert.Equal(0, (new Complex(value.Item.Real[3], value.Item.Imaginary[3]) - expected[value.Index]).Magnitude, 1e-4)
        );
    }

    [Fact]
    public void Spectra_give_their_traces_back()
    {
        var traces = Flattened.Traces;
        Assert.InRange(Snr(traces, new TraceSpectra(traces.Count, Samples, 0.5).Analyse(traces).Synthesise(Samples)), 80, 200);
    }

    [Fact]
    public void The_cut_is_found_between_primaries_and_multiples_and_amplitudes_against_offset_stay()
    {
        var cut = RadonDemultiple.FindCut([Flattened], null, null, null);
        Assert.Equal(2000, cut.ReferenceOffset);
        Assert.InRange(cut.Cut, 0.03, 0.15);
        var result = Flattened.Traces.Minus(RadonDemultiple.Multiples(Flattened, cut));
        Assert.InRange(Snr(Primaries, result), 22, 60);
        Assert.All(Enumerable.Range(0, Spread.Length), trace => Assert.Equal(1 - 0.5 * Square(Spread[trace]), result[trace][100], 0.05));
    }

    [Fact]
    public void Mutes_stay_and_the_primaries_that_they_cut_short_do_too()
    {
        Panel Muted(Panel traces) => Events.Of(1, Spread.Length, Samples, (_, trace, t) => t < 4 * trace ? 0 : traces[trace][t] + 1e-6);
        Run(
            "demultiple",
            Write("in.sgy", FileOf(Of(Muted(Flattened.Traces), Spread), midpoint: true)),
            At("out.sgy"),
            "--method",
            "radon",
            "--sea-floor",
            "0"
        );
        var result = Load(At("out.sgy"));
        Assert.All(Enumerable.Range(0, Spread.Length), trace => Assert.False(result[trace][..(4 * trace)].ContainsAnyExcept(0)));
        Assert.InRange(Snr(Muted(Primaries), result), 20, 60);
    }

    [Fact]
    public void A_given_cut_keeps_the_events_below_it()
    {
        string[] command = ["demultiple", Write("in.sgy", FileOf(Flattened, midpoint: true)), At("out.sgy"), "--method", "radon", "--json"];
        Assert.Equal(240, (double)Run([.. command, "--cut", "240"]).Json["cutMs"]!);
        var below = Traces(Spread, Samples, (x, t) => -0.8 * Wavelet(t - 0.8 - 0.18 * Square(x)));
        Assert.InRange(Snr(below.Combine(1, Primaries, 1), Load(At("out.sgy"))), 20, 60);
        Refused("--cut would not be used", "demultiple", At("in.sgy"), At("out.sgy"), "--method", "srme", "--cut", "100");
    }

    [Fact]
    public void The_check_warns_when_a_method_takes_the_primary_that_it_adds()
    {
        string[] command =
        [
            "demultiple",
            Write("in.sgy", FileOf(Flattened, midpoint: true)),
            At("out.sgy"),
            "--method",
            "radon",
            "--check",
            "--json",
        ];
        var json = Run(command).Json;
        Assert.InRange((double)json["primarySurvival"]!, 0.9, 1.1);
        Assert.Empty(json["warnings"]!.AsArray());
        // The data is its own prediction, and so is the primary's path, which no method could then keep.
        var shot = Exact(multiples: true);
        var everywhere = Traces(shot.Offsets, MarineLines.Samples, (x, t) => Wavelet(t - double.Hypot(0.416, x / 1950)));
        var both = shot.Traces.Copy().Combine(1, everywhere, TensorPrimitives.Max<float>(shot.Traces.Values));
        Write("in.sgy", FileOf(shot with { Traces = both }));
        var outcome = Run("demultiple", At("in.sgy"), At("out.sgy"), "--prediction", Write("p.npy", everywhere), "--check");
        Assert.Matches(@"warning: Only -?\d+% of a weak primary survives", outcome.Error);
    }

    [Fact]
    public void Before_nmo_it_needs_velocities_and_returns_the_recorded_times()
    {
        static double Event(double apex, double velocity, double x, double t) => Wavelet(t - double.Hypot(apex, x / velocity));
        double[] offsets = Offsets(48, 25, 25);
        var primaries = Traces(offsets, Samples, (x, t) => Event(0.5, 1500, x, t) + 0.5 * Event(1.1, 2300, x, t));
        var data = Traces(offsets, Samples, (x, t) => -0.6 * Event(1, 1500, x, t)).Combine(1, primaries, 1);
        string[] command = ["demultiple", Write("in.sgy", FileOf(Of(data, offsets), midpoint: true)), At("out.sgy"), "--method", "radon"];
        Refused("seems not to have had NMO", command);
        Run([.. command, "--velocity", Write("v.txt", "0.6 1500\n0.95 2300\n")]);
        Assert.InRange(Snr(primaries, Load(At("out.sgy"))) - Snr(primaries, data), 10, 60);
        Refused(
            "has no CMP gathers",
            "demultiple",
            Write("shot.sgy", FileOf(Of(data, offsets)).With(SegyBuilder.Cdp, _ => 0)),
            At("out.sgy"),
            "--method",
            "radon"
        );
    }

    [Fact]
    [Trait("Tier", "slow")]
    public void It_follows_srme_on_the_cmp_gathers_of_a_line_of_shots()
    {
        var line = MarineLines.Segy(true, [.. Enumerable.Range(0, 24)], _ => Enumerable.Range(-42, 40));
        var truth = MarineLines.Segy(false, [.. Enumerable.Range(0, 24)], _ => Enumerable.Range(-42, 40)).Traces;
        string[] run = ["run", "srme-radon", "--input", Write("in.sgy", line), "--output", At("out.sgy"), "--json"];
        var json = Run([
            .. run,
            "--analysis",
            Write("ready.yaml", MarineLines.Analysis),
            "--set",
            $"stages.radon.velocity={Write("v.txt", "0 1500\n1 1500\n")}",
        ]).Json;
        Assert.Equal((false, 525), ((bool)json["withinGathers"]!, (double)json["referenceOffsetMetres"]!));
        Assert.InRange(Snr(truth, Load(At("out.sgy"))) - Snr(truth, line.Traces), 8, 60);
    }

    [Fact]
    public void Its_chain_is_saved_and_loaded()
    {
        var ml = new MLContext();
        using var survey = Survey.Open(Write("in.sgy", FileOf(Flattened, midpoint: true)));
        var rows = ml.Data.LoadWithGeometry(survey);
        ml.Model.Save(ml.Transforms.RemoveMultiplesByRadon(new() { CutMs = 80 }).Fit(rows), rows.Schema, At("chain.zip"));
        float[] served = new MLContext().Model.Load(At("chain.zip"), out _).Transform(rows).GetColumn<float[]>("Samples").Single();
        Assert.InRange(Snr(Primaries, new(1, Spread.Length, Samples, served)), 22, 60);
    }

    private static double Square(double offset) => Math.Pow(offset / 2000, 2);
}
