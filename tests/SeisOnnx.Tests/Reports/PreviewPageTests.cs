using System.Net;
using SeisOnnx.Reports;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Reports;

public sealed class PreviewPageTests : FolderTest
{
    private const string Markup = "</script><img src=x><b>'\"<!--";

    // The page allows no script but its own, so a second page works it in a frame, and notes what it sees.
    private const string Probe = """
        <iframe src='page.html' width='1200' height='700' onload='work(this)'></iframe><script>
        function work(frame) {
          const page = frame.contentDocument, picture = page.getElementById('picture'), seen = [];
          const press = (key, shiftKey) => page.body.dispatchEvent(new KeyboardEvent('keydown', { key, shiftKey, bubbles: true }));
          const point = (type, x, y) => {
            const box = picture.getBoundingClientRect();
            picture.dispatchEvent(new PointerEvent(type, { bubbles: true, pointerType: 'mouse',
              clientX: box.left + 54 + x * (box.width - 64), clientY: box.top + 22 + y * (box.height - 60) }));
          };
          const choose = (id, value) => {
            const control = Object.assign(page.getElementById(id), { value });
            ['input', 'change'].forEach(type => control.dispatchEvent(new Event(type)));
          };
          const green = (y = 0.25) => picture.getContext('2d').getImageData(picture.width / 2, 22 + y * (picture.height - 60), 1, 1).data[1];
          const note = () => seen.push(picture.ariaLabel);
          const spectra = () => page.getElementById('spectra').toDataURL();

          note();
          press('['); press('['); press('['); press('[');
          const after = green(), first = spectra();
          point('pointerdown', 0.5, 0.5); point('pointerup', 0.5, 0.5); note();
          seen.push('input is stronger ' + (green() < after - 30));
          press(' '); seen.push('flips back ' + (green() === after));
          page.querySelectorAll('#views button')[2].click(); note();
          seen.push('an equal half looks the same ' + (green() === after));
          seen.push('AGC evens ' + (Math.abs(green(0.75) - after) < 25));
          press('a'); seen.push('without AGC ' + (green(0.75) > green() + 30));
          const plain = green(); choose('clip', '100'); seen.push('clip ' + (green() > plain));
          page.querySelectorAll('#variants tr')[2].click(); note();
          seen.push('nothing removed ' + green(), page.getElementById('command').textContent, page.getElementById('warnings').textContent);
          press('2'); press('ArrowUp'); press('ArrowRight'); note();
          seen.push('spectra follow ' + (spectra() !== first));
          choose('gather', 'shot 1');
          point('pointerdown', 0.25, 0.5); point('pointermove', 0.5, 0.7); point('pointerup', 0.75, 0.75); note();
          press('ArrowLeft', true); note();
          press('0'); page.getElementById('in').click(); note();
          seen.push('intruders ' + page.querySelectorAll('img, b').length);
          frame.width = 360; frame.getBoundingClientRect();
          seen.push('fits a phone ' + (page.documentElement.scrollWidth <= 360));
          document.body.textContent = seen.join('|');
        }</script>
        """;

    [SkippableFact]
    [Trait("Tier", "slow")]
    public void Clicks_and_keys_flip_choose_gain_and_zoom_and_the_users_text_stays_text()
    {
        var chromium = new Chromium();
        // Strong above and weak below, with a few larger samples for the clip to leave out.
        var steps = Events.Of(1, 16, 400, (_, trace, t) => trace == 0 && t < 20 ? 3e-12
            : t < 150 ? 1e-12
            : 1e-13);
        var waves = Events.Of(1, 16, 400, (_, _, t) => Math.Sin(t));
        static GatherChange Kept(string name, Panel before, float share) =>
            new(name, new("Offset (m)", 0, 1600), new("Time (ms)", 0, 1600), 0.004, before, before.Blank().Combine(0, before, share));
        ShownVariant[] variants =
        [
            new("half", ["-6.0 dB", "50%"], null, [], [Kept("shot 1", steps, 0.5f), Kept("shot 2", waves, 0.5f)]),
            new(Markup, ["nothing", "100%"], $"run {Markup}", [$"mind {Markup}"], [Kept("shot 1", steps, 1), Kept("shot 2", waves, 1)]),
        ];
        Write("page.html", PreviewPage.Of("<b>.sgy", variants, subtracts: true, [("Input", Markup)], [Markup]).ToString());
        const string All = "Offset (m) 0 to 1600; Time (ms) 0 to 1600";
        Assert.Equal(
            [
                $"After: shot 1, half; {All}",
                $"Before: shot 1; {All}",
                "input is stronger true",
                "flips back true",
                $"Removed: shot 1, half; {All}",
                "an equal half looks the same true",
                "AGC evens true",
                "without AGC true",
                "clip true",
                $"Removed: shot 1, {Markup}; {All}",
                "nothing removed 255",
                $"run {Markup}",
                $"mind {Markup}",
                $"After: shot 2, half; {All}",
                "spectra follow true",
                "After: shot 1, half; Offset (m) 400 to 1200; Time (ms) 800 to 1200",
                "After: shot 1, half; Offset (m) 200 to 1000; Time (ms) 800 to 1200",
                "After: shot 1, half; Offset (m) 400 to 1200; Time (ms) 400 to 1200",
                "intruders 0",
                "fits a phone true",
            ],
            WebUtility.HtmlDecode(chromium.BodyOf(Write("probe.html", Probe))).Split('|')
        );
    }
}
