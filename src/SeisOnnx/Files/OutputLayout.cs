using SeisOnnx.Numpy;
using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>Decides an output's container, from its extension, and its sample format: the input's wherever the container can hold that.</summary>
internal static class OutputLayout
{
    private const double DefaultIntervalMicroseconds = 4000;

    /// <summary>The container that a path's extension names, if any.</summary>
    public static Container? ContainerOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".sgy" or ".segy" or ".seg" => Container.Segy,
            ".su" => Container.Su,
            ".npy" => Container.Npy,
            _ => null,
        };

    public static TraceLayout Choose(TraceFile source, string path, string? requested, List<string> warnings)
    {
        var input = source.Layout;
        var container = ContainerOf(path) ?? input.Container;
        bool Holds(SampleFormat format) =>
            container switch
            {
                Container.Segy => format.IsSegy(),
                Container.Su => format == SampleFormat.Ieee,
                _ => NpyHeader.CanHold(format),
            };
        bool same = container == input.Container;
        var original = input.Codec.Format;
        var floats = original.IsWide() && container != Container.Su ? SampleFormat.Float64 : SampleFormat.Ieee;
        var format =
            requested is not null ? SampleFormats.Parse(requested)
            : same || (container == Container.Segy && Holds(original)) ? original
            : floats;
        var layout = input with
        {
            Container = container,
            Codec = new SampleCodec(format, IsBigEndian(input, container)),
            Label = same ? input.Label : [],
            LengthsVary = same && input.LengthsVary,
            ColumnMajor = false,
            Seg2 = null,
        };
        if (!Holds(format))
        {
            throw new InputException(
                $"{path} is a {layout.ContainerName} file, which cannot hold {format.Name()} samples. Pass --format ieee, or write SEG-Y."
            );
        }
        if (container == Container.Segy && Path.GetExtension(path).ToLowerInvariant() is ".sg2" or ".seg2")
        {
            warnings.Add($"{path} is written as SEG-Y, because SEG-2 is only read. Give it a name that ends in .sgy.");
        }
        if (container == Container.Npy)
        {
            return layout with
            {
                FrontBytes = KeepsNpyHeader(source, layout) ? input.FrontBytes : NpyHeader.WrittenBytes,
                HeaderBytes = 0,
                TrailerBytes = 0,
            };
        }
        if (same)
        {
            return layout;
        }

        if (container == Container.Su && input.Samples > ushort.MaxValue)
        {
            throw new InputException(
                $"{path} is an SU file, whose traces hold at most 65,535 samples, not {input.Samples:N0}. Write SEG-Y or .npy."
            );
        }
        if (input.HeaderBytes > TraceHeader.Bytes || (original.IsWide() && !format.IsWide() && requested is null))
        {
            warnings.Add(
                $"{path} is an SU file, which keeps only 240-byte trace headers and 32-bit floats. Write SEG-Y to keep everything."
            );
        }
        if (container == Container.Su && SegyFront.UnitOf(source) == LengthUnit.Feet)
        {
            warnings.Add(
                $"{path} is an SU file, which cannot say that its lengths are in feet, so they will be taken for metres. Write SEG-Y to keep that."
            );
        }
        if (input.IntervalMicroseconds == 0 && input.HeaderBytes == 0)
        {
            warnings.Add(
                $"{source.Path} states no sample interval, so {path} says {DefaultIntervalMicroseconds:N0} microseconds. Pass --sample-interval to set it."
            );
            layout = layout with { IntervalMicroseconds = DefaultIntervalMicroseconds };
        }
        long held = SegyFront.Short(layout.IntervalMicroseconds);
        if (container == Container.Su && held != layout.IntervalMicroseconds && !input.IntervalsVary)
        {
            warnings.Add(
                $"{path} is an SU file, whose sample interval is a whole number of microseconds up to 65,535. "
                    + $"It says {held:N0} instead of {layout.IntervalMicroseconds:G7}. Write SEG-Y to keep the interval."
            );
        }
        return layout with
        {
            Axes = null,
            FrontBytes = container == Container.Segy ? BinaryHeader.End : 0,
            HeaderBytes = TraceHeader.Bytes,
            TrailerBytes = 0,
        };
    }

    /// <summary>Whether the input is an array whose own header describes the output too.</summary>
    public static bool KeepsNpyHeader(TraceFile source, TraceLayout output) =>
        source.Layout is { Container: Container.Npy, Salvaged: false, Axes: null } input && input.Codec == output.Codec;

    // A file that stays in its container keeps its order. New SEG-Y gets the standard's, and SU from an array or SEG-2 that of today's machines.
    private static bool IsBigEndian(TraceLayout input, Container container)
    {
        if (container != Container.Npy && input.OutputBigEndian is { } asked)
        {
            return asked;
        }
        return (input.Container, container) switch
        {
            (_, Container.Su) when input.Seg2 is not null => false,
            (not Container.Segy, Container.Segy) => true,
            (Container.Npy, Container.Su) or (not Container.Npy, Container.Npy) => false,
            _ => input.Codec.BigEndian,
        };
    }
}
