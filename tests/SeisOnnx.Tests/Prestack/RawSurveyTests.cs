using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;
using SeisOnnx.Tests.Jobs;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Prestack;

/// <summary>What <c>regularise</c> keeps of a file, the layouts that it refuses, and absent shots of several guns.</summary>
public sealed class RawSurveyTests : FolderTest
{
    private const int Channels = 12;

    private static readonly SegyBuilder Line = DippingEarth.Line(shots: 10, Channels);

    private static readonly SegyBuilder Noise = Line with
    {
        Traces = Events.Of(1, Line.Traces.Count, DippingEarth.Samples, (_, trace, t) => new SeededRandom(trace, t).Normal()),
    };

    private string[] Quickly => ["--analysis", Write("a.yaml", AnalysisTests.OfDippingEarth)];

    [Fact]
    public void Traces_that_lie_on_the_grid_come_through_although_nothing_predicts_them()
    {
        var outcome = Run(["regularise", Write("in.sgy", Noise), At("out.sgy"), "--bin", "12.5", "--offset-step", "25", .. Quickly]);
        var output = Load(At("out.sgy"));
        double Misfit(int trace, int cell) => Noise.Traces[trace].ToArray().Zip(output[cell].ToArray(), (a, b) => Math.Abs(a - b)).Max();
        Assert.All([0, 17, 64, 119], trace => Assert.InRange(Enumerable.Range(0, output.Count).Min(cell => Misfit(trace, cell)), 0, 0.05));
        Assert.Contains("Energy kept:", outcome.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_large_loss_of_energy_is_a_warning()
    {
        var job = new RegularisationJob(Write("in.sgy", Noise), At("out.sgy")) { BinMetres = 5, OffsetStepMetres = 10 }.ToProcessingJob();
        var result = (
            job with
            {
                Pipeline = job.Pipeline.WithAnalysis(
                    Write("a.yaml", AnalysisTests.OfDippingEarth.Replace("liveTraces: 64", "weight: 0.1"))
                ),
            }
        ).Run();
        Assert.All(result.Find<GridFindings>()!.EnergyByOffset, energy => Assert.InRange(energy.Share, 0, 0.25));
        Assert.Contains(result.Warnings, warning => warning.Contains("lost most of their energy", StringComparison.Ordinal));
    }

    [Fact]
    public void The_text_the_ground_and_the_unit_are_kept()
    {
        // A receiver stands two stations or more behind its shot.
        static int Station(int trace) => trace / Channels - 2 - trace % Channels;
        var line = Line.With(41, i => 5000 + Station(i))
            .With(45, i => 7000 + i / Channels)
            .With(69, _ => -10)
            .With(99, i => i / Channels % 3)
            .With(169, _ => 10)
            .With(203, _ => 6);
        Run(["regularise", Write("in.sgy", line), At("out.sgy"), "--bin", "12.5", "--offset-step", "25", .. Quickly]);
        Assert.Equal(line.Text[..80], File.ReadAllBytes(At("out.sgy"))[..80]);
        long[][] Fields(string path) => [.. ((int[])[Offset, 41, 45, 69, 99, 169, 203]).Select(field => line.Column(At(path), field))];
        string[] Rows(long[][] fields) => [.. fields[0].Select((_, trace) => string.Join(' ', fields.Select(field => field[trace])))];
        Assert.Subset(Rows(Fields("out.sgy")).ToHashSet(), Rows(Fields("in.sgy")).ToHashSet());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SU_stays_SU_in_its_byte_order(bool bigEndian)
    {
        byte[] input = (Line with { BigEndian = bigEndian }).ToBytes()[3600..];
        File.WriteAllBytes(At("in.su"), input);
        Run(["regularise", At("in.su"), At("out"), .. Quickly]);
        byte[] output = File.ReadAllBytes(At("out"));
        Assert.Equal(input[114..118], output[114..118]);
        Assert.Equal(0, output.Length % Line.RecordBytes);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(900)]
    public void Two_lines_are_refused(int metresApart)
    {
        var lines = Towed(20, shot => (25 * (shot % 10), shot / 10 * metresApart), carriesCable: true);
        Refused("several 2D lines", "regularise", Write("in.sgy", lines), At("out.sgy"));
    }

    [Fact]
    public void An_azimuth_across_a_line_is_refused() =>
        Refused("Drop --azimuth", "regularise", Write("in.sgy", Line), At("out.sgy"), "--azimuth", "140");

    [Fact]
    public void A_well_is_refused()
    {
        var well = Towed(10, shot => (50 * shot, 0), carriesCable: false)
            .With(GroupX, _ => 49_000)
            .With(Offset, i => 100 + 50 * (i / Channels))
            .With(41, i => -300 - 15 * (i % Channels));
        Refused("borehole", "regularise", Write("in.sgy", well), At("out.sgy"), "--gather-by", "shot");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Absent_shots_are_added_at_their_own_gun(int guns)
    {
        var line = Towed(24, shot => (25 * shot, 50 * (shot % guns) - 25), carriesCable: false);
        var holed = line.Only(Enumerable.Range(0, line.Traces.Count).Where(trace => trace / Channels is not (1 or 9 or 14 or 15)));
        Run(["interpolate", Write("in.sgy", holed), At("out.sgy"), "--fill-gaps", .. Quickly]);
        string whole = Write("whole.sgy", line);
        Assert.All([Shot, DippingEarth.SourceX, DippingEarth.SourceY, GroupX], field =>
            Assert.Equal(line.Column(whole, field), line.Column(At("out.sgy"), field))
        );
    }

    // A cable that runs east, behind sources at some places in metres.
    private static SegyBuilder Towed(int shots, Func<int, (int East, int North)> source, bool carriesCable) =>
        DippingEarth
            .Line(shots, Channels)
            .With(Offset, _ => 0)
            .With(Cdp, _ => 0)
            .With(DippingEarth.SourceX, i => 50_000 + 10 * source(i / Channels).East)
            .With(DippingEarth.SourceY, i => 90_000 + 10 * source(i / Channels).North)
            .With(GroupX, i => 49_000 + 10 * source(i / Channels).East - 250 * (i % Channels))
            .With(DippingEarth.GroupY, i => 90_000 + (carriesCable ? 10 * source(i / Channels).North : 0));
}
