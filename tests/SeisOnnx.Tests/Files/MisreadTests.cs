using System.CommandLine;
using SeisOnnx.Cli;
using SeisOnnx.Files;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Files;

/// <summary>Inputs that could be taken for something else without a word.</summary>
public sealed class MisreadTests : FolderTest
{
    private const int Delay = 109;
    private const int Weighting = 169;

    private static SegyBuilder Line => new(Events.Planes(12, 32));

    [Fact]
    public void Every_option_that_takes_a_fraction_reads_a_decimal_comma_and_refuses_a_doubtful_one()
    {
        var options = Tool.Parse([])
            .RootCommandResult.Command.Subcommands.SelectMany(verb => verb.Options.Select(option => (Verb: verb.Name, Option: option)))
            .Where(entry =>
                (
                    Nullable.GetUnderlyingType(entry.Option.ValueType) ?? entry.Option.ValueType.GetElementType() ?? entry.Option.ValueType
                ).Name
                    is "Double"
                        or "Single"
                        or "Decimal"
            )
            .DistinctBy(entry => entry.Option.Name)
            .ToList();
        Assert.Contains(options, entry => entry.Option.Name == "--bin");
        foreach (var (verb, option) in options)
        {
            var parsed = Tool.Parse([verb, option.Name, "12,5"]);
            Option own = parsed.CommandResult.Command.Options.Single(other => other.Name == option.Name);
            object? value = parsed.GetResult(own)!.GetValueOrDefault<object>();
            Assert.Equal(12.5, value is double[] all ? all[0] : value);
            Assert.Contains(Tool.Parse([verb, option.Name, "1,500"]).Errors, error =>
                error.Message.Contains("Write 1.5 or 1500", StringComparison.Ordinal)
            );
        }
    }

    [Fact]
    public void A_comma_in_a_whole_number_or_in_a_setting_is_refused()
    {
        string input = Write("in.sgy", Line);
        Refused("3,2", "info", input, "--samples", "3,2");
        Refused("A random mask removes a share", "mask", input, At("out.sgy"), "--pattern", "random:0,5");
        Refused("decimal point", "train", "interpolate", "--set", "optimiser.rate=0,001", "--output", At("run"));
    }

    [Theory]
    [InlineData("HDF5", "894844460D0A1A0A")]
    [InlineData("TDMS", "5444536D0E000000")]
    [InlineData("ZGY", "5642530003000000")]
    [InlineData("VDS", "4875654461746153746F7265")]
    [InlineData("miniSEED", "3030303030314420")]
    [InlineData("miniSEED", "4D5303")]
    [InlineData("SEG-D", "00018058000000000000181283231602")]
    [InlineData("SEG-D", "202020315344322E31")]
    [InlineData("DZT", "FF00000400021000")]
    public void Another_format_is_refused_by_name(string name, string start) =>
        Refused(name, "info", Write("in.sgy", [.. Convert.FromHexString(start), .. new byte[8000]]));

    [Fact]
    public void A_zarr_store_is_refused_by_name()
    {
        Directory.CreateDirectory(At("cube"));
        Refused("Zarr", "info", Write("cube/zarr.json", """{"zarr_format": 3}"""));
        Refused("Zarr", "info", At("cube"));
        Refused("Zarr", "convert", At("cube"), At("out.sgy"));
    }

    [Theory]
    [InlineData(0x8058, true)]
    [InlineData(0x1_3A55, false)]
    public void An_su_file_that_happens_to_start_like_another_format_is_read(int firstTrace, bool bigEndian)
    {
        using var survey = Survey.Open(
            Write("in.su", (Line with { BigEndian = bigEndian }).With(1, i => firstTrace + i).ToBytes()[3600..])
        );
        Assert.Equal((12, 32), (survey.Traces, survey.Samples));
    }

    [Fact]
    public void An_array_gets_true_amplitudes_where_the_weighting_factors_vary()
    {
        var wave = Events.Of(1, 12, 32, (_, trace, t) => Math.ScaleB(t % 5 - 2, trace % 4));
        string input = Write("in.sgy", (new SegyBuilder(wave) with { Format = 3 }).With(Weighting, i => i % 4));
        Assert.Contains("true amplitudes", Run("convert", input, At("out.npy")).Error, StringComparison.Ordinal);
        Assert.Equal(Events.Of(1, 12, 32, (_, _, t) => t % 5 - 2).Values, Load(At("out.npy")).Values);
        Assert.Contains("as they were stored", Run("convert", input, At("out.npy"), "--format", "int16").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_array_that_drops_varying_delays_says_so() =>
        Assert.Contains(
            "recording delays",
            Run("convert", Write("in.sgy", Line.With(Delay, i => 4 * i)), At("out.npy")).Error,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData(10_000, 1000, false)]
    [InlineData(-127, -13, true)]
    public void Su_gets_times_with_their_scalar_applied(int stored, int milliseconds, bool warns)
    {
        // The scalar is the second half of the word at byte 213.
        var done = Conversion.Convert(Write("in.sgy", Line.With(Delay, _ => stored).With(213, _ => -10 & 0xFFFF)), At("out.su"));
        using var survey = Survey.Open(At("out.su"));
        Assert.Equal((milliseconds, 0), (survey.ReadHeader(0)["delrt"], survey.ReadHeader(0)["sctrh"]));
        Assert.Equal(warns, done.Warnings.Count > 0);
    }

    [Fact]
    public void The_source_energy_direction_is_swapped_as_three_shorts()
    {
        byte[] file = (Line with { Binary = [(3501, 1, 2)] }).ToBytes();
        ((byte[])[1, 2, 3, 4, 5, 6]).CopyTo(file, 3600 + 218);
        Run("convert", Write("in.sgy", file), At("out.sgy"), "--byte-order", "little");
        Assert.Equal([2, 1, 4, 3, 6, 5], File.ReadAllBytes(At("out.sgy"))[(3600 + 218)..(3600 + 224)]);
    }

    [Theory]
    [InlineData(1, 1, SegyBuilder.Inline)]
    [InlineData(100, 300, SegyBuilder.Inline)]
    [InlineData(7, 250, SegyBuilder.Inline)]
    [InlineData(1, 1, 221)]
    [InlineData(100, 300, 221)]
    public void A_cube_numbered_in_ibm_floats_gains_only_its_absent_trace(int firstInline, int firstCrossline, int position)
    {
        static long Ibm(int number) =>
            number < 16 ? 0x4100_0000 | (number << 20)
            : number < 256 ? 0x4200_0000 | (number << 16)
            : 0x4300_0000 | (number << 12);
        var cube = new SegyBuilder(Events.Planes(12, 32, lines: 10))
            .With(position, i => Ibm(firstInline + i / 12))
            .With(position + 4, i => Ibm(firstCrossline + i % 12));
        string input = Write("in.sgy", cube.Only(Enumerable.Range(0, 120).Where(i => i != 40)));
        using var survey = Survey.Open(input, new ReadOptions { FillGaps = true });
        Assert.Equal(120, survey.Traces);
        Assert.Equal((Ibm(firstInline + 3), Ibm(firstCrossline + 4)), ((long)WordAt(survey, position), (long)WordAt(survey, position + 4)));
        Assert.Contains(survey.Remarks, remark => remark.Contains("IBM floats", StringComparison.Ordinal));
    }

    [Fact]
    public void An_input_that_is_overwritten_while_it_is_open_is_not_read_any_further()
    {
        File.SetLastWriteTimeUtc(Write("in.sgy", Line), DateTime.UtcNow.AddMinutes(-1));
        using var survey = Survey.Open(At("in.sgy"));
        using (var file = new FileStream(At("in.sgy"), FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            file.Write(Line.With(Delay, _ => 8).ToBytes());
        }
        Assert.Contains(
            "changed while it was read",
            Assert.Throws<InputException>(() => survey.ReadTrace(0)).Message,
            StringComparison.Ordinal
        );
    }

    private static int WordAt(Survey survey, int position) =>
        System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(survey.File.ReadHeader(40).AsSpan(position - 1));
}
