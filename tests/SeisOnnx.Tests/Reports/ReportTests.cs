using System.Text.RegularExpressions;
using SeisOnnx.Masks;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Reports;

public sealed partial class ReportTests : FolderTest
{
    private const string Markup = "<script>document.title='ran'</script><img src=x>";

    [Fact]
    public void A_line_has_real_axes_and_the_page_names_nothing_outside_itself()
    {
        var segy = new SegyBuilder(Events.Planes()) { Text = SegyBuilder.Block(Markup) }
            .With(SegyBuilder.Cdp, i => 1000 + 2 * i)
            .With(109, _ => 3000);
        Run("run", "experiment", "--input", Write("a&b.sgy", segy), "--output", At("out.sgy"), "--report", At("page.html"));
        string page = File.ReadAllText(At("page.html"));
        Assert.All(
            [
                ">CDP<",
                ">1040<",
                ">Time (ms)<",
                ">3200<",
                ">Frequency (Hz)<",
                "Truth minus after",
                "Removed traces",
                "a&amp;b.sgy",
                "&lt;script&gt;",
            ],
            text => Assert.Contains(text, page, StringComparison.Ordinal)
        );
        Assert.DoesNotContain("<script", page, StringComparison.Ordinal);
        Assert.All(Links().Matches(page), link => Assert.StartsWith("data:", link.Groups[1].Value, StringComparison.Ordinal));
    }

    [Fact]
    public void The_page_stays_small_for_a_long_line()
    {
        var random = new SeededRandom(1);
        var line = Events.Of(1, 6000, 600, (_, _, _) => random.Normal());
        Run(
            "interpolate",
            Write("in.npy", line.Keep(TraceMask.Random(0.3).Keeps(line))),
            At("out.npy"),
            "--method",
            "linear",
            "--report",
            At("page.html")
        );
        Assert.InRange(new FileInfo(At("page.html")).Length, 1, 800_000);
    }

    [SkippableFact]
    [Trait("Tier", "slow")]
    public void Chromium_shows_every_picture_in_the_embedded_font_and_the_users_text_as_text()
    {
        var chromium = new Chromium();
        var cube = Events.Planes(14, 64, lines: 12);
        var segy = new SegyBuilder(cube.Keep(TraceMask.Random(0.3).Keeps(cube))) { Text = SegyBuilder.Block(Markup) }.AsCube(14);
        Run("interpolate", Write("<b>cube'.sgy", segy), At("out.sgy"), "--method", "wiener", "--check", "--report", At("page.html"));
        // The page forbids scripts, so a second page inspects it in a frame.
        string probe = Write(
            "probe.html",
            """
            <iframe src='page.html' onload='inspect(this.contentDocument)'></iframe><script>
            async function inspect(page) {
              await page.fonts.ready;
              const pictures = await Promise.all([...page.querySelectorAll('image')].map(e => new Promise(done => {
                const image = new Image(); image.onload = () => done(true); image.onerror = () => done(false); image.src = e.href.baseVal; })));
              document.body.textContent = ['decoded ' + pictures.filter(ok => ok).length + ' of ' + pictures.length, 'font ' + [...page.fonts][0].status,
                'intruders ' + page.querySelectorAll('script, img, b').length, page.title, page.body.textContent.includes('After, at 128 ms')].join('|');
            }</script>
            """
        );
        Assert.Equal(
            ["decoded 10 of 10", "font loaded", "intruders 0", "&lt;b&gt;cube'.sgy: SeisOnnx report", "true"],
            chromium.BodyOf(probe).Split('|')
        );
    }

    [GeneratedRegex("""(?:href='|src='|url\()(.{5})""")]
    private static partial Regex Links();
}
