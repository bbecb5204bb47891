using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Harness.SegyBuilder;

namespace SeisOnnx.Tests.Files;

public sealed class SurveyTracesTests : FolderTest
{
    private static readonly SegyBuilder Shots = new SegyBuilder(Events.Planes(24, 40))
        .With(Shot, i => 7 + i / 12)
        .With(Channel, i => 1 + i % 12)
        .With(Offset, i => -100 + 25 * (i % 12))
        .With(Code, i => i == 15 ? 2 : 1);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Traces_headers_and_gathers_are_read_as_stored(bool big)
    {
        var segy = Shots with { BigEndian = big, Extended = Block("MORE"), Binary = [(3505, 2, 1)] };
        using var survey = Survey.Open(Write("in.sgy", segy));
        Assert.Equal(Shots.Traces[15].ToArray(), survey.ReadTrace(15));
        var header = survey.ReadHeader(13);
        Assert.Equal([-75, 8, 40, 92], [header["offset"], header[Shot], header[Samples], header.ReadInteger(233, 4)]);
        Assert.Equal(segy.Column(At("in.sgy"), Channel), survey.ReadField("tracf"));
        Assert.Equal(segy.Column(At("in.sgy"), Code), survey.ReadField(Code));
        Assert.Equal(["C 1 TEST LINE", "MORE"], survey.ReadTextHeader().Where(line => line.Length > 0));
        Assert.Equal((4000, 5), (survey.ReadBinaryHeader()["hdt"], survey.ReadBinaryHeader()[3225]));

        var second = survey.Gathers().Last();
        Assert.Equal("shot 8", second.Name);
        Assert.Equal(Enumerable.Range(12, 12), second.Traces);
        Assert.Equal(3, Array.IndexOf(second.Live(), false));
        Assert.Equal(Shots.Traces.Values[480..], second.Read().Cast<float>());
    }

    [Fact]
    public void A_cube_is_read_in_the_order_of_its_line_numbers()
    {
        var cube = Events.Planes(5, 20, lines: 4);
        using var survey = Survey.Open(Write("in.sgy", new SegyBuilder(cube).AsCube(5).Only(Enumerable.Range(0, 20).Reverse())));
        Assert.Equal(cube.Values, survey.ReadCube().Cast<float>());
        Assert.Equal(["inline 100", "inline 101", "inline 102", "inline 103"], survey.Gathers().Select(inline => inline.Name));
    }

    [Fact]
    public void What_is_not_there_is_named()
    {
        using var survey = Survey.Open(Write("in.sgy", Shots));
        using var array = Survey.Open(Write("in.npy", Shots.Traces));
        Assert.Contains(
            "Did you mean 'offset'?",
            Assert.Throws<InputException>(() => survey.ReadField("ofset")).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<ArgumentOutOfRangeException>(() => survey.ReadTrace(24));
        Assert.Throws<ArgumentOutOfRangeException>(() => survey.ReadBinaryHeader()[189]);
        Assert.Throws<InputException>(() => array.ReadHeader(0));
    }

    [SkippableFact]
    public void Every_named_field_lies_where_segyio_has_it()
    {
        var named = SeisOnnx
            .Segy.HeaderNames.Trace.Names.Select(name => (name, SeisOnnx.Segy.HeaderNames.Trace.Named(name).Byte))
            .Concat(SeisOnnx.Segy.HeaderNames.Binary.Names.Select(name => (name, SeisOnnx.Segy.HeaderNames.Binary.Named(name).Byte)));
        var theirs = Processes
            .Python("segyio", "result = {name: int(at) for name, at in vars(segyio.su.words).items() if isinstance(at, int)}", Folder)
            .AsObject();
        var shared = named.Where(field => theirs.ContainsKey(field.name)).ToArray();
        Assert.InRange(shared.Length, 110, 130);
        Assert.All(shared, field => Assert.Equal((int)theirs[field.name]!, field.Byte));
    }
}
