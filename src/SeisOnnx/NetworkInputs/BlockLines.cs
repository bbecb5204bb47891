using SeisOnnx.Interpolation;

namespace SeisOnnx.NetworkInputs;

/// <summary>Cuts lines of either direction from a block of a cube, each with the lines beside it.</summary>
internal sealed class BlockLines(Recording block)
{
    private readonly Panel _filled = block.Live.Contains(false) ? LinearInterpolation.Fill(block.Data, block.Live) : block.Data;

    /// <summary>One of the block's <see cref="Panel.Slices"/>. Where either line of a pair lies outside the block, the line itself stands in for both.</summary>
    public Recording Take(int[] slice)
    {
        bool inline = slice.Length == _filled.Traces && slice[^1] - slice[0] == slice.Length - 1;
        int stride = inline ? _filled.Traces : 1,
            place = slice[0] / stride,
            last = (inline ? _filled.Lines : _filled.Traces) - 1;
        var line = _filled.Take(slice);
        Panel Aside(int lines) =>
            Math.Abs(lines) > Math.Min(place, last - place) ? line : _filled.Take(Array.ConvertAll(slice, trace => trace + lines * stride));
        return block with
        {
            Data = line,
            Live = Array.ConvertAll(slice, trace => block.Live[trace]),
            Beside = [Aside(-2), Aside(-1), Aside(1), Aside(2)],
        };
    }
}
