namespace SeisOnnx.Files;

/// <summary>How a sample is stored. Values below 100 are SEG-Y's format codes; the others occur only in NumPy files.</summary>
internal enum SampleFormat
{
    Ibm = 1,
    Int32 = 2,
    Int16 = 3,
    Ieee = 5,
    Float64 = 6,
    Int24 = 7,
    Int8 = 8,
    Int64 = 9,
    UInt32 = 10,
    UInt16 = 11,
    UInt64 = 12,
    UInt24 = 15,
    UInt8 = 16,
    Float16 = 100,

    /// <summary>The x87 extended float, padded to 16 bytes: NumPy's <c>longdouble</c> on Intel and AMD.</summary>
    Float80 = 101,

    /// <summary>IEEE binary128: NumPy's <c>longdouble</c> on Arm.</summary>
    Float128 = 102,
}

internal static class SampleFormats
{
    public static int Bytes(this SampleFormat format) =>
        format switch
        {
            SampleFormat.Int8 or SampleFormat.UInt8 => 1,
            SampleFormat.Int16 or SampleFormat.UInt16 or SampleFormat.Float16 => 2,
            SampleFormat.Int24 or SampleFormat.UInt24 => 3,
            SampleFormat.Float64 or SampleFormat.Int64 or SampleFormat.UInt64 => 8,
            SampleFormat.Float80 or SampleFormat.Float128 => 16,
            _ => 4,
        };

    public static bool IsUnsigned(this SampleFormat format) =>
        format is SampleFormat.UInt8 or SampleFormat.UInt16 or SampleFormat.UInt24 or SampleFormat.UInt32 or SampleFormat.UInt64;

    public static bool IsInteger(this SampleFormat format) =>
        format.IsSegy() && format is not (SampleFormat.Ibm or SampleFormat.Ieee or SampleFormat.Float64);

    /// <summary>The signed integers that have this many bytes.</summary>
    public static SampleFormat SignedOfWidth(int bytes) =>
        bytes switch
        {
            1 => SampleFormat.Int8,
            2 => SampleFormat.Int16,
            3 => SampleFormat.Int24,
            4 => SampleFormat.Int32,
            _ => SampleFormat.Int64,
        };

    /// <summary>Whether the format has more digits than a 32-bit float.</summary>
    public static bool IsWide(this SampleFormat format) => format.Bytes() > 4 || format is SampleFormat.Int32 or SampleFormat.UInt32;

    public static bool IsSegy(this SampleFormat format) => (int)format < 100 && Enum.IsDefined(format);

    public static string Name(this SampleFormat format) => format.ToString().ToLowerInvariant();

    /// <summary>The SEG-Y format that has this name, as <c>--format</c> spells it.</summary>
    public static SampleFormat Parse(string name) =>
        Spelling.Choose(name, "sample format", Enum.GetValues<SampleFormat>().Where(IsSegy).ToDictionary(Name));
}
