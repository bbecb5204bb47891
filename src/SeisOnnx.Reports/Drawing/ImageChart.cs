namespace SeisOnnx.Reports.Drawing;

/// <summary>Colours for the values from low to high, and grey for NaN.</summary>
internal sealed record ColourScale(string Label, double Low, double High, int[] Colours)
{
    // Few enough to compress well, and more than the eye tells apart.
    private const int Levels = 63;

    /// <summary>Blue through white to red, as seismic amplitudes are usually shown.</summary>
    public static ColourScale Amplitude(double clip) => new("Amplitude", -clip, clip, [0x053061, 0x3783BB, 0xFFFFFF, 0xCB4A42, 0x67001F]);

    /// <summary>The same, clipping the largest 1% of a panel's amplitudes.</summary>
    public static ColourScale Amplitude(Panel panel)
    {
        float[] sizes = [.. panel.Values.Where(value => value != 0 && float.IsFinite(value)).Select(Math.Abs).DefaultIfEmpty(1).Order()];
        return Amplitude(sizes[(int)(0.99 * (sizes.Length - 1))]);
    }

    public static ColourScale Decibels(double range) => new("Power (dB)", -range, 0, [0xFFFFFF, 0xFEE391, 0xFE9929, 0xB8321A, 0x25102B]);

    public byte[] Palette() =>
        [
            .. Enumerable
                .Range(0, Levels)
                .SelectMany(level =>
                {
                    double place = level * (Colours.Length - 1.0) / (Levels - 1);
                    int below = Math.Min((int)place, Colours.Length - 2);
                    return ((int[])[16, 8, 0]).Select(shift =>
                        (byte)Math.Round(double.Lerp((Colours[below] >> shift) & 255, (Colours[below + 1] >> shift) & 255, place - below))
                    );
                }),
            0xC8,
            0xC8,
            0xC8,
        ];

    public byte IndexOf(float value) =>
        float.IsNaN(value) ? (byte)Levels : (byte)Math.Round(Math.Clamp((value - Low) / (High - Low), 0, 1) * (Levels - 1));

    /// <summary>The scale as a narrow chart of its own.</summary>
    public Chart Bar(int height) =>
        new ImageChart(
            "",
            new Axis("", double.NaN, double.NaN),
            new Axis(Label, High, Low),
            new Panel(1, 1, Levels, [.. Enumerable.Range(0, Levels).Select(i => (float)double.Lerp(High, Low, i / (Levels - 1.0)))]),
            this
        )
        {
            Width = 14,
            Height = height,
        };
}

/// <summary>A line's values as colours: traces across and samples down.</summary>
internal sealed record ImageChart(string Title, Axis X, Axis Y, Panel Values, ColourScale Scale) : Chart(Title, X, Y)
{
    protected override string Content()
    {
        byte[] pixels = new byte[Values.Values.Length];
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = Scale.IndexOf(Values[i % Values.Traces][i / Values.Traces]);
        }
        // Enlarged traces keep hard edges, so that a dead one shows as a gap and not as a blur.
        string rendering = Values.Traces * 2 <= Width ? " style='image-rendering:pixelated'" : "";
        return $"<image width='{Width}' height='{Height}' preserveAspectRatio='none'{rendering} href='data:image/png;base64,{Convert.ToBase64String(Png.Encode(Values.Traces, pixels, Scale.Palette()))}'/>";
    }
}
