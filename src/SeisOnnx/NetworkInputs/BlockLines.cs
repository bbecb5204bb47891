using SeisOnnx.Interpolation;

namespace SeisOnnx.NetworkInputs;

/// <summary>Cuts lines of either direction from a block of a cube, each with the lines beside it.</summary>
internal sealed class BlockLines(Recording block)
{
    private readonly Panel _filled = block.Live.Contains(false) ? LinearInterpolation.Fill(block.Data, block.Live) : block.Data;

    /// <summary>One inline of a block with so many on each side, and with missing traces left as zeros. A line outside the block is all zeros.</summary>
    public static Recording Inline(Recording block, int line, int aside)
    {
        var data = block.Data;
        var traces = (line * data.Traces)..((line + 1) * data.Traces);
        Panel LineAt(int place) => (uint)place < data.Lines ? data.Line(place) : new(1, data.Traces, data.Samples);
        return data.Lines == 1
            ? block
            : block with
            {
                Data = data.Line(line),
                Live = block.Live[traces],
                Guide = block.Guide?.Line(line),
                Offsets = block.Offsets?[traces],
                Beside = [.. Enumerable.Range(line - aside, 2 * aside + 1).Where(place => place != line).Select(LineAt)],
            };
    }

    /// <summary>The place from zero to <paramref name="last"/> that stands in for one beyond them.</summary>
    public static int Mirrored(int place, int last) => Math.Max(0, last - Math.Abs(last - Math.Abs(place)));

    /// <summary>One of the block's <see cref="Panel.Slices"/>. The block is mirrored at its edges.</summary>
    public Recording Take(int[] slice)
    {
        bool inline = slice.Length == _filled.Traces && slice[^1] - slice[0] == slice.Length - 1;
        int stride = inline ? _filled.Traces : 1,
            place = slice[0] / stride,
            last = (inline ? _filled.Lines : _filled.Traces) - 1;
        var line = _filled.Take(slice);
        Panel Aside(int lines) => _filled.Take(Array.ConvertAll(slice, trace => trace + (Mirrored(place + lines, last) - place) * stride));
        return block with
        {
            Data = line,
            Live = Array.ConvertAll(slice, trace => block.Live[trace]),
            Beside = [Aside(-2), Aside(-1), Aside(1), Aside(2)],
        };
    }
}
