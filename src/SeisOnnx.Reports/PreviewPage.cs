using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Security.Cryptography;

namespace SeisOnnx.Reports;

/// <summary>One variant, as the page shows it.</summary>
/// <param name="Name">Such as "strength=0.5".</param>
/// <param name="Scores">One text for each of <see cref="PreviewPage.Headings"/>.</param>
/// <param name="Command">What runs it on the whole file, if that is known.</param>
/// <param name="Warnings">Its own.</param>
/// <param name="Gathers">What it did to each.</param>
internal sealed record ShownVariant(
    string Name,
    string[] Scores,
    string? Command,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<GatherChange> Gathers
);

/// <summary>The page that compares variants. Its script, Assets/preview.js, gains and draws the samples that it holds.</summary>
internal static class PreviewPage
{
    /// <summary>Of the scores of a step that subtracts something.</summary>
    public static readonly string[] Headings = ["Removed", "Signal survival"];

    /// <param name="input">The file's path.</param>
    /// <param name="variants">In their order.</param>
    /// <param name="subtracts">Whether the third view is what was removed, or else what was added.</param>
    /// <param name="summary">Labelled lines.</param>
    /// <param name="warnings">Those of the input.</param>
    public static HtmlPage Of(
        string input,
        IReadOnlyList<ShownVariant> variants,
        bool subtracts,
        IEnumerable<(string, string)> summary,
        IEnumerable<string> warnings
    )
    {
        // Variants mostly share their input, so equal panels are stored once.
        List<byte[]> panels = [];
        Dictionary<string, int> places = [];
        int Stored(Panel panel)
        {
            byte[] bytes = Encode(panel);
            string hash = Convert.ToHexString(SHA256.HashData(bytes));
            if (places.TryAdd(hash, panels.Count))
            {
                panels.Add(bytes);
            }
            return places[hash];
        }
        object Gather(GatherChange gather) =>
            new
            {
                gather.Name,
                gather.Across,
                gather.Down,
                gather.Interval,
                gather.After.Traces,
                gather.After.Samples,
                Before = Stored(gather.Before),
                After = Stored(gather.After),
            };
        object[] shown =
        [
            .. variants.Select(variant => new
            {
                variant.Name,
                variant.Scores,
                variant.Command,
                variant.Warnings,
                Gathers = variant.Gathers.Select(Gather).ToArray(),
            }),
        ];
        var data = new
        {
            Subtracts = subtracts,
            Headings = subtracts ? Headings : [],
            Variants = shown,
            Panels = panels,
        };
        return new HtmlPage(Path.GetFileName(input), "preview")
            .Interactive("preview", data)
            .Heading("About this preview")
            .Lines(summary)
            .Warnings(warnings);
    }

    // Each trace is a 16-bit power of two, and then its samples over that as 16-bit floats. Those keep three digits over 180 dB,
    // and a sample that did not change has the same value before and after.
    private static byte[] Encode(Panel panel)
    {
        const int LargestExponent = 14;
        byte[] bytes = new byte[2 * panel.Count * (panel.Samples + 1)];
        var rest = bytes.AsSpan();
        for (int trace = 0; trace < panel.Count; trace++)
        {
            float peak = TensorPrimitives.MaxMagnitude<float>(panel[trace]);
            int exponent = peak == 0 ? 0 : float.ILogB(peak) - LargestExponent;
            BinaryPrimitives.WriteInt16LittleEndian(rest, (short)exponent);
            rest = rest[2..];
            foreach (float sample in panel[trace])
            {
                BinaryPrimitives.WriteHalfLittleEndian(rest, (Half)float.ScaleB(sample, -exponent));
                rest = rest[2..];
            }
        }
        return bytes;
    }
}
