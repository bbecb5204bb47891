using System.Text;
using CsCheck;
using SeisOnnx.Prestack;
using SeisOnnx.Tests.Harness;
using static System.FormattableString;

namespace SeisOnnx.Tests.Files;

public sealed class VelocityFileTests : FolderTest
{
    [Theory]
    [InlineData("0,200;1500\n0,550;2100")]
    [InlineData("0,2 1500\r0,55 2100\r")]
    [InlineData("0,2;1.500\n0,55;2.100")]
    [InlineData("0.2\t1,500\n0.55\t2,100")]
    [InlineData("200 1500\n550,2100 # the base")]
    [InlineData("7 0.2,1500,\n7;0.55\t2100")]
    [InlineData("Line 12 stacking velocities, 2021\n\n0.2 1500\n0.55 2100")]
    [InlineData("Line 12\n0.2 1500\n0.55 2100")]
    [InlineData("Vrms TWT\n1500 200\n2100 550")]
    [InlineData("# velocity time\n1500,0.2\n2100,0.55")]
    [InlineData("Time Vrms Vint\n200 1500 1500\n550 2100 2480")]
    [InlineData("Two way time (ms) Interval velocity RMS velocity\n200 1500 1500\n550 2480 2100")]
    [InlineData(",time,velocity,horizon\n0,0.2,1500,sea floor\n1,0.55,2100,top 2")]
    [InlineData("pick time velocity\n1 0.2 1500\n2 0.55 2100")]
    [InlineData("Zeit;Geschwindigkeit\n0,2;1500\n0,55;2100")]
    [InlineData("\"time\",\"velocity\"\n\"0,2\",\"1500\"\n\"0,55\",\"2100\"")]
    [InlineData("v_km_s\t\tt_ms\n1.5\t200\n2.1\t550")]
    [InlineData("time,vrms\nms,km/s\n200,1.5\n550,2.1")]
    [InlineData("0.2 1.5\n0.55 2.1")]
    [InlineData("tnmo=0.2,0.55\nvnmo=1500,2100")]
    [InlineData("sunmo <in.su smute=1.5 tnmo=0.2,\\\n 0.55 vnmo=1500,2100 >out.su")]
    [InlineData("*picks\nHANDVEL      100\n     200    1500\n     550    2100\n*END")]
    public void Each_form_gives_the_same_function(string text) => AssertFunction(Write("v.txt", text));

    [Fact]
    public void Utf16_is_read() =>
        AssertFunction(Write("v.txt", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("time\tvelocity\r\n0.2\t1500\r\n0.55\t2100\r\n")]));

    [Theory]
    [InlineData("10 0 1500\n10 1 2000\n30 0 1700\n30 1 3000")]
    [InlineData("SP time vel\n10 0 1500\n10 1 2000\n30 0 1700\n30 1 3000")]
    [InlineData("vel,cmp,time\n1500,10,0\n2000,10,1\nvel,cmp,time\n1700,30,0\n3000,30,1")]
    [InlineData("cdp=10,30\n#=1,2\ntnmo=0,1\nvnmo=1500,2000\ntnmo=0,1\nvnmo=1700,3000")]
    [InlineData("HANDVEL 10\n0 1500 1000 2000\nHANDVEL 30\n0 1700\n1000 3000")]
    public void Functions_are_interpolated_between_their_cdps(string text) =>
        Assert.Equal([1600, 2500], new VelocityFile(Write("v.txt", text)).FunctionAt(20).Velocities);

    [Fact]
    public void Any_function_comes_back_from_any_dialect() =>
        Gen.Select(Gen.Int[1, 999].Array[1, 8], Gen.OneOf(";", "\t", " ", "   ", "|", ","), Gen.Bool, Gen.Bool, Gen.Bool)
            .ForAll(100, form =>
            {
                var (steps, separator, decimalComma, swapped, kilometres) = form;
                double[] times = [.. steps.Select((_, i) => steps[..(i + 1)].Sum() / 1000.0)];
                double[] velocities = [.. steps.Select(step => 1400.0 + 3 * step)];
                string Row(string time, string velocity) => swapped ? $"{velocity}{separator}{time}\n" : $"{time}{separator}{velocity}\n";
                string Cell(double value) => Invariant($"{value:F4}").Replace('.', decimalComma && separator != "," ? ',' : '.');
                var rows = times.Zip(velocities, (time, velocity) => Row(Cell(time), Cell(kilometres ? velocity / 1000 : velocity)));
                var read = new VelocityFile(
                    Write("v.txt", Row("TWT", kilometres ? "Vrms [km/s]" : "Vrms") + string.Concat(rows))
                ).FunctionAt(0);
                Assert.Equal(times, read.Times);
                Assert.Equal(velocities, read.Velocities.Select(velocity => Math.Round(velocity, 6)));
            });

    [Fact]
    public void A_stated_unit_wins_over_the_size_of_the_numbers()
    {
        var read = new VelocityFile(Write("v.txt", "t (ms), v (ft/s)\n10, 1000\n25, 2000")).FunctionAt(0);
        Assert.Equal([0.01, 0.025], read.Times);
        Assert.Equal([304.8, 609.6], read.Velocities);
    }

    [Theory]
    [InlineData("1500 0.2\n2100 0.55", "cannot be right")]
    [InlineData("200 1500 1500\n550 2100 2480", "a time and two velocities")]
    [InlineData("Depth Vrms\n200 1500\n550 2100", "v.txt:1: these headings")]
    [InlineData("Time Vint\n200 1500\n550 2100", "v.txt:1: these headings")]
    [InlineData("time (m),velocity\n200,1500", "a unit that cannot be")]
    [InlineData("time,velocity\n0,2,1500", "decimals")]
    [InlineData("Vrms TWT Remark\n1500 200\n2100 550", "do not fit the 2 columns")]
    [InlineData("0.2,1500\n#REF!,1800\n0.55,2100", "v.txt:2: the time is '#REF!'")]
    [InlineData("0.2 15OO\n0.55 2100", "v.txt:1: the velocity is '15OO'")]
    [InlineData("200;1,500\n550;2,100", "Write 1.5 or 1500")]
    [InlineData("tnmo=0,2,0,55 vnmo=1500,2100", "2 velocities for 4 times")]
    [InlineData("HANDVEL 10\n0 1500 1000", "v.txt:2")]
    [InlineData("PK\u0003\u0004\0\0", "is not text")]
    public void What_could_be_misread_is_refused(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => new VelocityFile(Write("v.txt", text))).Message,
            StringComparison.Ordinal
        );

    private static void AssertFunction(string path)
    {
        var function = new VelocityFile(path).FunctionAt(0);
        Assert.Equal([0.2, 0.55], function.Times.Select(time => Math.Round(time, 9)));
        Assert.Equal([1500, 2100], function.Velocities);
    }
}
