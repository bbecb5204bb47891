using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>How a SEG-2 trace stores its samples. The values are the standard's codes.</summary>
internal enum Seg2Format
{
    Int16 = 1,
    Int32 = 2,

    /// <summary>SEG-D's 20 bits: a word of four exponents, and then four mantissas in one's complement.</summary>
    Float20 = 3,
    Ieee = 4,
    Float64 = 5,
}

/// <summary>Where a trace's descriptor block lies, and the samples that follow it.</summary>
internal readonly record struct Seg2Block(long Start, int DescriptorBytes, int Samples, Seg2Format Format)
{
    public long DataStart => Start + DescriptorBytes;

    public int DataBytes =>
        Format switch
        {
            Seg2Format.Int16 => 2 * Samples,
            Seg2Format.Float20 => 2 * (Samples + (Samples + 3) / 4),
            Seg2Format.Float64 => 8 * Samples,
            _ => 4 * Samples,
        };

    public long End => DataStart + DataBytes;
}

/// <summary>Finds the blocks of a SEG-2 file (Pullan, 1990, Geophysics 55, 1260-1271), and checks that they lie within it and apart.</summary>
internal sealed class Seg2Blocks
{
    // Both kinds of descriptor block start with this many bytes of fixed fields.
    private const int FixedBytes = 32;
    private const int FileMark = 0x3A55;
    private const int TraceMark = 0x4422;
    private const int MostFileStringBytes = 1 << 20;

    private static readonly HeaderField Mark = new(1, 2, Unsigned: true);
    private static readonly HeaderField Revision = new(3, 2, Unsigned: true);
    private static readonly HeaderField PointerBytes = new(5, 2, Unsigned: true);
    private static readonly HeaderField TraceCount = new(7, 2, Unsigned: true);
    private static readonly HeaderField Terminator = new(10, 1, Unsigned: true);
    private static readonly HeaderField DescriptorBytes = new(3, 2, Unsigned: true);
    private static readonly HeaderField DataBytes = new(5, Unsigned: true);
    private static readonly HeaderField SampleCount = new(9, Unsigned: true);
    private static readonly HeaderField FormatCode = new(13, 1, Unsigned: true);

    private readonly InputFile _file;
    private readonly List<string> _warnings;
    private readonly byte _terminator;
    private bool _doubted;

    public Seg2Blocks(InputFile file, bool salvage, List<string> warnings)
    {
        _file = file;
        _warnings = warnings;
        byte[] front = file.Peek(0, FixedBytes);
        BigEndian = Mark.Read(front, bigEndian: true) == FileMark;
        int count = front.Length < FixedBytes ? 0 : (int)TraceCount.Read(front, BigEndian);
        byte[] pointers = file.Peek(FixedBytes, 4 * count);
        if (count == 0 || pointers.Length < 4 * count)
        {
            throw Damaged(count == 0 ? "it lists no trace" : "it ends within its list of traces");
        }
        // A terminator that could be part of a value is not believed.
        char stated = (char)Terminator.Read(front, BigEndian);
        _terminator = char.IsAsciiLetterOrDigit(stated) || " _.,+-".Contains(stated, StringComparison.Ordinal) ? (byte)0 : (byte)stated;
        Traces = Follow(pointers, salvage);
        long stringsStart = FixedBytes + Math.Max(pointers.Length, PointerBytes.Read(front, BigEndian));
        long stringBytes = Math.Clamp(RequireApart() - stringsStart, 0, MostFileStringBytes);
        Strings = new(file.Peek(stringsStart, (int)stringBytes), BigEndian, _terminator);
    }

    public bool BigEndian { get; }

    public List<Seg2Block> Traces { get; }

    /// <summary>Those of the file descriptor block.</summary>
    public Seg2Strings Strings { get; }

    /// <summary>Whether a file is SEG-2. Its mark has only two bytes, with which text or an SU file might start too.</summary>
    public static bool Marks(InputFile file)
    {
        byte[] front = file.Peek(0, FixedBytes + 4);
        bool big = front is [0x3A, ..];
        if (front.Length < 4 || Mark.Read(front, big) != FileMark)
        {
            return false;
        }
        byte[] first = front.Length < FixedBytes + 4 ? [] : file.Peek(PointerAt(front.AsSpan(FixedBytes), 0, big), Mark.Size);
        return (first.Length == Mark.Size && Mark.Read(first, big) == TraceMark)
            || (Revision.Read(front, big) == 1 && !SuHeader.Repeats(file));
    }

    public Seg2Strings StringsOf(Seg2Block trace) =>
        new(_file.Peek(trace.Start + FixedBytes, trace.DescriptorBytes - FixedBytes), BigEndian, _terminator, Strings);

    private static long PointerAt(ReadOnlySpan<byte> pointers, int trace, bool big) =>
        new HeaderField(1 + 4 * trace, Unsigned: true).Read(pointers, big);

    private List<Seg2Block> Follow(byte[] pointers, bool salvage)
    {
        List<Seg2Block> blocks = [];
        int count = pointers.Length / 4;
        for (int trace = 0; trace < count; trace++)
        {
            if (Read(PointerAt(pointers, trace, BigEndian), trace + 1, out var block) is not { } fault)
            {
                blocks.Add(block);
                continue;
            }
            if (trace == 0 || !salvage)
            {
                throw Damaged(fault, trace == 0 ? "" : $", or pass --salvage to process the {trace:N0} whole traces before it");
            }
            _warnings.Add($"{_file.Path} is a SEG-2 record, but {fault}. The {trace:N0} whole traces before it are used, of {count:N0}.");
            break;
        }
        return blocks;
    }

    // Returns what is wrong with the trace, if anything.
    private string? Read(long start, int number, out Seg2Block block)
    {
        block = default;
        byte[] head = _file.Peek(start, FixedBytes);
        if (head.Length < FixedBytes)
        {
            return $"it is truncated before trace {number:N0}";
        }
        if (Mark.Read(head, BigEndian) != TraceMark || DescriptorBytes.Read(head, BigEndian) < FixedBytes)
        {
            return $"trace {number:N0} is not at byte {start:N0}, where the list of traces puts it";
        }
        long samples = SampleCount.Read(head, BigEndian);
        var format = (Seg2Format)FormatCode.Read(head, BigEndian);
        if (format is < Seg2Format.Int16 or > Seg2Format.Float64)
        {
            return $"trace {number:N0} has the sample format code {(int)format}, where the standard has 1 to 5";
        }
        if (samples > Limits.Samples)
        {
            return $"trace {number:N0} states {samples:N0} samples, and the limit is {Limits.Samples:N0}";
        }
        block = new(start, (int)DescriptorBytes.Read(head, BigEndian), (int)samples, format);
        if (block.End > _file.Length)
        {
            return $"it is truncated within trace {number:N0}";
        }
        CompareSizes(block, DataBytes.Read(head, BigEndian), number);
        return null;
    }

    // Writers round the block's size up or leave it unset. Any other size casts doubt on the sample count or the format code.
    private void CompareSizes(Seg2Block block, long stated, int number)
    {
        if (!_doubted && stated > 0 && (stated < block.DataBytes || stated >= Math.Max(2L * block.DataBytes, block.DataBytes + 4)))
        {
            _doubted = true;
            _warnings.Add(
                $"{_file.Path} disagrees with its headers: trace {number:N0} has {block.Samples:N0} samples that take {block.DataBytes:N0} bytes, "
                    + $"in a data block of {stated:N0}. The sample count is followed; look at the data."
            );
        }
    }

    // This also bounds the work by the file's size. It returns where the first trace starts.
    private long RequireApart()
    {
        Seg2Block[] onDisk = [.. Traces.OrderBy(block => block.Start)];
        for (int i = 1; i < onDisk.Length; i++)
        {
            if (onDisk[i - 1].End > onDisk[i].Start)
            {
                throw Damaged($"trace {Traces.IndexOf(onDisk[i - 1]) + 1:N0} runs into another");
            }
        }
        return onDisk[0].Start;
    }

    private InputException Damaged(string fault, string otherRemedy = "") =>
        new($"{_file.Path} is a SEG-2 record, but {fault}.\nCopy the file from the recorder again{otherRemedy}.");
}
