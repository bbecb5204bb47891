using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SeisOnnx.Files;

namespace SeisOnnx.Numpy;

/// <summary>The header of a <c>.npy</c> file, versions 1 to 3. It is matched as text and never evaluated.</summary>
internal static partial class NpyHeader
{
    /// <summary>The size of every header written here, so that the shape can be decided after the samples are written.</summary>
    public const int WrittenBytes = 128;

    // All but three must have length one. More would not fit in a header that is written here.
    private const int MostAxes = 8;

    private static readonly Dictionary<string, SampleFormat> Types = new()
    {
        ["f2"] = SampleFormat.Float16,
        ["f4"] = SampleFormat.Ieee,
        ["f8"] = SampleFormat.Float64,
        ["f16"] = SampleFormat.Float80,
        ["i1"] = SampleFormat.Int8,
        ["i2"] = SampleFormat.Int16,
        ["i4"] = SampleFormat.Int32,
        ["i8"] = SampleFormat.Int64,
        ["u1"] = SampleFormat.UInt8,
        ["u2"] = SampleFormat.UInt16,
        ["u4"] = SampleFormat.UInt32,
        ["u8"] = SampleFormat.UInt64,
    };

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool Marks(InputFile file) => Magic.SequenceEqual(file.Peek(0, Magic.Length));

    public static bool CanHold(SampleFormat format) => format == SampleFormat.Float128 || Types.ContainsValue(format);

    public static TraceLayout Read(InputFile file, ReadOptions options, List<string> warnings)
    {
        byte[] start = file.Peek(0, 12);
        if (start.Length < 12 || start[6] is < 1 or > 3)
        {
            throw Damaged(file, "its version is not 1, 2 or 3");
        }
        int prefix = start[6] == 1 ? 10 : 12;
        long length =
            start[6] == 1
                ? BinaryPrimitives.ReadUInt16LittleEndian(start.AsSpan(8))
                : BinaryPrimitives.ReadUInt32LittleEndian(start.AsSpan(8));
        if (length > Limits.NpyHeaderBytes || prefix + length > file.Length)
        {
            throw Damaged(file, $"its header claims {length:N0} bytes");
        }
        string text = Encoding.Latin1.GetString(file.Peek(prefix, (int)length));
        var codec = ReadType(file, text);
        int[] stored = ReadShape(file, text);
        var axes = ArrayAxes.Of(file.Path, stored, options.TimeAxis, warnings);
        int[] shape = axes?.Logical(stored) ?? stored;
        if (shape[^1] > Limits.Samples || shape[..^1].Aggregate(1.0, (a, b) => a * b) > Limits.Traces)
        {
            throw TooLarge(file, stored.Select(size => (double)size));
        }
        if (codec.Bytes == LongFloat.Bytes)
        {
            codec = codec with { Format = LongFloat.FormatOf(file, prefix + length, codec.BigEndian) };
        }
        if (Order().Match(text) is not { Success: true } order)
        {
            throw Damaged(file, "its header gives no memory order");
        }
        var layout = new TraceLayout(Container.Npy, codec, shape[^1], shape[..^1].Aggregate(1, (a, b) => a * b), prefix + length, 0)
        {
            Shape = shape,
            Axes = axes,
            Reinterpreted = axes + (codec.Format == SampleFormat.Float128 ? "binary128" : ""),
            ColumnMajor = order.Groups[1].Value == "True" && shape.Count(n => n > 1) > 1,
        };
        long spare = file.Length - layout.OffsetOf(layout.Traces);
        if (spare > 0)
        {
            bool another = Magic.SequenceEqual(file.Peek(file.Length - spare, Magic.Length));
            warnings.Add(
                another
                    ? $"{file.Path} holds several arrays joined end to end, and only the first is read. Stack them, and save them as one."
                    : $"{file.Path} has {spare:N0} bytes after its array. They are ignored."
            );
        }
        if (spare >= 0)
        {
            return layout;
        }
        if (layout.ColumnMajor || TransposedFile.IsNeeded(layout))
        {
            throw new InputException(
                $"{file.Path} is truncated: {-spare:N0} bytes are lacking, and its traces are not stored one after another. Copy the file again."
            );
        }
        layout = Truncation.Salvage(file, layout, options, warnings);
        // A cube keeps its whole inlines.
        int lineTraces = shape.Length == 3 && layout.Traces >= shape[1] ? shape[1] : 1;
        int lines = layout.Traces / lineTraces;
        int[] kept = lineTraces > 1 ? [lines, lineTraces, shape[^1]] : [lines, shape[^1]];
        return layout with { Traces = lines * lineTraces, Shape = kept, Axes = kept.Length == shape.Length ? axes : null };
    }

    public static byte[] Write(SampleCodec codec, IReadOnlyList<int> shape)
    {
        string order =
            codec.Bytes == 1 ? "|"
            : codec.BigEndian ? ">"
            : "<";
        string name = codec.Bytes == LongFloat.Bytes ? "f16" : Types.First(type => type.Value == codec.Format).Key;
        return Write(order + name, shape);
    }

    /// <summary>The header of an array whose type is given as NumPy writes it.</summary>
    public static byte[] Write(string type, IReadOnlyList<int> shape)
    {
        string sizes = string.Join(", ", shape.Select(n => n.ToString(CultureInfo.InvariantCulture))) + (shape.Count == 1 ? "," : "");
        string text = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({sizes}), }}";
        return [.. Magic, 1, 0, WrittenBytes - 10, 0, .. Encoding.ASCII.GetBytes(text.PadRight(WrittenBytes - 11) + "\n")];
    }

    private static SampleCodec ReadType(InputFile file, string text)
    {
        var type = Type().Match(text);
        if (Types.TryGetValue(type.Groups[2].Value, out var format))
        {
            return new SampleCodec(format, type.Groups[1].Value == ">");
        }
        string holds = type.Groups[2].Value.FirstOrDefault() switch
        {
            'O' => "pickled Python objects, which are never loaded",
            'c' => "complex numbers",
            _ => "no real numeric type",
        };
        throw new InputException($"{file.Path} holds {holds}. Save it with numpy.save(name, array.astype('float32')).");
    }

    private static int[] ReadShape(InputFile file, string text)
    {
        if (Sizes().Match(text) is not { Success: true } match)
        {
            throw Damaged(file, "its header gives no shape");
        }
        double[] sizes = [.. match.Groups[1].Captures.Select(size => double.Parse(size.Value, CultureInfo.InvariantCulture))];
        if (sizes.Length is < 1 or > MostAxes || sizes.Count(size => size != 1) > 3)
        {
            throw new InputException(
                $"{file.Path} has {sizes.Length} dimensions. Reshape it to traces x samples, or inline x crossline x samples."
            );
        }
        if (sizes.Contains(0))
        {
            throw new InputException($"{file.Path} holds an empty array. Check the program that wrote it.");
        }
        return sizes.Max() > Limits.Traces ? throw TooLarge(file, sizes) : [.. sizes.Select(size => (int)size)];
    }

    private static InputException TooLarge(InputFile file, IEnumerable<double> sizes) =>
        new(
            $"{file.Path} claims the shape {string.Join(" x ", sizes)}, beyond the limits of {Limits.Traces:N0} traces and {Limits.Samples:N0} samples. Split it, or pass --time-axis if time is not its last axis."
        );

    private static InputException Damaged(InputFile file, string cause) =>
        new($"{file.Path} is a damaged NumPy file: {cause}. Copy or save it again.");

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=]?)(\w+)['"]""")]
    private static partial Regex Type();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex Order();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(\s*(?>([0-9]{1,30})L?\s*,?\s*)*\)""")]
    private static partial Regex Sizes();
}
