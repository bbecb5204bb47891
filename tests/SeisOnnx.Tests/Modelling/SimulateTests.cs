using SeisOnnx.Modelling.Earth;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Modelling;

public sealed class SimulateTests : FolderTest
{
    internal const string Cube = """
        earth: {spacing: 100, width: 900, breadth: 700, depth: 500, velocities: [2500, 3500], layers: 4, thrusts: 1}
        peakFrequency: 3
        stepsPerPeriod: 20
        sources: {x: {first: 300, step: 200, count: 2}, y: {first: 350}, depth: 30}
        receivers: {x: {step: 37.5, count: 24}, y: {first: 20, step: 40, count: 16}, depth: 350}
        interval: 0.032
        samples: 64
        """;

    private const string Line = """
        earth: {width: 600, depth: 300, water: 100, layers: 5}
        surface: free
        stepsPerPeriod: 20
        sources: {x: {first: 300, step: 25, count: 3}, depth: 6}
        receivers: {towed: true, x: {first: -250, step: 12.5, count: 16}, depth: 8.5}
        samples: 60
        """;

    [SkippableFact]
    public void Segyio_reads_a_streamers_geometry()
    {
        Run("simulate", Write("line.yaml", Line), At("line.sgy"));
        var read = Processes.Python(
            "segyio",
            """
            with segyio.open(args[0], ignore_geometry=True) as f:
                result = [f.tracecount, len(f.samples), f.samples[1]] + [f.header[17][b] for b in (9, 13, 21, 37, 41, 49, 69, 71, 73, 81, 181)]
            """,
            At("line.sgy")
        );
        Assert.Equal([48, 60, 4, 2, 2, 6, -238, -850, 600, -100, -100, 32500, 8750, 20625], read.Numbers());
        Assert.Equal("gathers", (string)Run("info", At("line.sgy"), "--json").Json["geometry"]!);
    }

    [SkippableFact]
    public void Slices_summed_on_the_fly_are_the_traces_spectrum()
    {
        string survey = Write("cube.yaml", Cube);
        // The stations are far enough apart that nothing arrives before time zero.
        string[] later =
        [
            "--set",
            "earth.depth=1300",
            "--set",
            "receivers.depth=1300",
            "--set",
            "stepsPerPeriod=60",
            "--set",
            "sources.x.count=1",
        ];
        Run(["simulate", survey, At("traces.npy"), .. later]);
        Run(["simulate", survey, At("slices.npy"), "--set", "write=slices", "--set", "frequencies=[2.5, 4.1]", .. later]);
        var misfit = Processes.Python(
            "numpy",
            """
            traces, slices = map(numpy.load, args)
            expected = numpy.einsum('syxt,ft->sfyx', traces, numpy.exp(-2j * numpy.pi * numpy.outer([2.5, 4.1], 0.032 * numpy.arange(64)))) * 0.032
            result = numpy.linalg.norm(slices - expected) / numpy.linalg.norm(expected)
            """,
            At("traces.npy"),
            At("slices.npy")
        );
        Assert.InRange((double)misfit, 0, 0.02);
    }

    [Theory]
    [InlineData(Line)]
    [InlineData(Cube + "\nsurface: ghosts")]
    public void The_thread_count_changes_no_byte(string survey)
    {
        string[] command = ["simulate", Write("survey.yaml", survey), "--set", "sources.x.count=1", "--threads"];
        Run([.. command, "1", At("one.su")]);
        Run([.. command, "3", At("three.su")]);
        Assert.Equal(File.ReadAllBytes(At("one.su")), File.ReadAllBytes(At("three.su")));
    }

    [Theory]
    [InlineData("Set 'earth.spacing' to 6.66 m or less, or lower 'peakFrequency' to 20 Hz", "peakFrequency=30")]
    [InlineData("'receivers.x' reaches from -150", "sources.x.first=100")]
    [InlineData("'sources.y' reaches", "sources.y.first=5")]
    [InlineData("nothing would be recorded", "sources.depth=0")]
    [InlineData("would alias", "interval=0.016")]
    [InlineData("needs 'frequencies'", "write=slices")]
    [InlineData("Did you mean 'thrusts'?", "earth.trusts=1")]
    [InlineData("more than 400,000,000 cells", "earth.spacing=0.01")]
    [InlineData("absent.npy does not exist", "earth.file=absent.npy")]
    public void A_faulty_survey_is_refused(string message, string change) =>
        Refused(message, "simulate", Write("line.yaml", Line), At("out.sgy"), "--set", change);

    [Fact]
    public void A_velocity_file_is_resampled_and_must_be_in_metres_a_second()
    {
        string[] command =
        [
            "simulate",
            Write("line.yaml", Line),
            At("out.npy"),
            "--set",
            "write=velocity",
            "--set",
            "earth.fileSpacing=20",
            "--set",
        ];
        Refused("in m/s", [.. command, $"earth.file={Write("km.npy", Events.Of(1, 4, 3, (_, _, _) => 1.5))}"]);
        Run([.. command, $"earth.file={Write("model.npy", Events.Of(1, 4, 3, (_, x, z) => 1600 + 10 * x + 200 * z))}"]);
        Assert.Equal(Events.Of(1, 7, 5, (_, x, z) => 1600 + 5 * x + 100 * z).Values, Load(At("out.npy")).Values);
    }

    [Fact]
    public void A_seeded_earth_has_water_salt_and_sediments_that_follow_gardner()
    {
        var settings = new EarthSettings
        {
            Width = 2000,
            Depth = 1500,
            Water = 200,
            Salt = 1,
            Thrusts = 2,
        };
        var earth = EarthModel.Create(settings, new Work());
        var nodes = earth
            .Labels!.Values.Select((label, i) => (Label: (int)label, Velocity: earth.Velocity.Values[i], Density: earth.Density.Values[i]))
            .ToLookup(node => Math.Min(node.Label, Lithology.FirstSediment));
        (float, float) Commonest(int label) => nodes[label].CountBy(node => (node.Velocity, node.Density)).MaxBy(kind => kind.Value).Key;
        Assert.Equal([(1500, 1), (4500, 2.16f)], [Commonest(Lithology.Water), Commonest(Lithology.Salt)]);
        Assert.InRange(
            nodes[Lithology.FirstSediment].Average(node => Math.Abs(node.Density - 0.31 * Math.Pow(node.Velocity, 0.25)) < 1e-4 ? 1 : 0),
            0.95,
            1
        );
        Assert.InRange(earth.Labels.Values.Max(), 10, Lithology.Classes - 1);
        Assert.Equal(earth.Velocity.Values, EarthModel.Create(settings, Work.Serial).Velocity.Values);
        Assert.NotEqual(earth.Velocity.Values, EarthModel.Create(settings with { Seed = 2 }, Work.Serial).Velocity.Values);
    }

    [Fact]
    public void A_thrust_repeats_a_layer_in_a_well()
    {
        bool Repeats(int thrusts)
        {
            var velocity = EarthModel
                .Create(
                    new()
                    {
                        Contrast = 0,
                        Layers = 12,
                        Thrusts = thrusts,
                    },
                    Work.Serial
                )
                .Velocity;
            return Enumerable
                .Range(0, velocity.Count)
                .Any(x => Enumerable.Range(1, velocity.Samples - 1).Any(z => velocity[x][z] < velocity[x][z - 1] - 1));
        }
        Assert.Equal([false, true], [Repeats(0), Repeats(2)]);
    }
}
