using SeisOnnx.Segy;

namespace SeisOnnx.Files;

/// <summary>Knows by their content the formats that are not read, so that a refusal can name the format and a way out of it.</summary>
internal static class ForeignFormats
{
    private const string SaveArray = "save the traces with numpy.save, time on the last axis, and pass --sample-interval";
    private const string Zarr =
        $"a Zarr store, which is not read. Open it with zarr in Python, {SaveArray}. For MDIO, 'mdio segy export' writes SEG-Y.";
    private const int HeadBytes = 2056;

    private static ReadOnlySpan<byte> Hdf5Mark => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Throws for a file in one of those formats.</summary>
    public static void Refuse(InputFile file)
    {
        // An SU file has no mark, and starts with whatever its first trace numbers happen to be.
        if (Describe(file.Peek(0, HeadBytes)) is { } description && !SuHeader.Repeats(file))
        {
            throw new InputException($"{file.Path} is {description}");
        }
    }

    /// <summary>Throws for a folder that is a Zarr store.</summary>
    public static void RefuseFolder(string path)
    {
        foreach (string name in (string[])[".zarray", ".zgroup", ".zmetadata", "zarr.json"])
        {
            if (File.Exists(Path.Combine(path, name)))
            {
                throw new InputException($"{path} is {Zarr}");
            }
        }
    }

    private static string? Describe(ReadOnlySpan<byte> head) =>
        head switch
        {
            _ when IsHdf5(head) => $"an HDF5 file, which is not read. Open it with h5py in Python, {SaveArray}.",
            _ when head.StartsWith("TDSm"u8) => $"a TDMS file, which is not read. Open it with npTDMS in Python, {SaveArray}.",
            _ when head.StartsWith("VBS\0"u8) || head.StartsWith("VCS\0"u8) =>
                $"a ZGY cube, which is not read. Export it from Petrel as SEG-Y. Or open it with pyzgy in Python, {SaveArray}.",
            _ when head.StartsWith("HueDataStore"u8) => "a VDS cube, which is not read. SEGYExport, of OpenVDS, converts it to SEG-Y.",
            _ when IsZarr(head) => Zarr,
            _ when IsSeed(head) =>
                $"a miniSEED or SEED file, which is not read. Open it with ObsPy in Python, cut it into records of one length, {SaveArray}.",
            _ when IsSegD(head) =>
                "a SEG-D record, which is not read. Export it as SEG-Y from the recorder's software, or convert it with segdread of Seismic Unix.",
            _ when IsDzt(head) =>
                $"a DZT file of a GSSI radar, which is not read. Export it from RADAN as SEG-Y. Or open it with readgssi in Python, {SaveArray}.",
            _ => null,
        };

    // A block of the user's own, as MATLAB writes, may come first.
    private static bool IsHdf5(ReadOnlySpan<byte> head) => head.IndexOf(Hdf5Mark) is 0 or 512 or 1024 or 2048;

    // A store's description, or a store in a ZIP archive.
    private static bool IsZarr(ReadOnlySpan<byte> head) =>
        head.StartsWith("{"u8)
            ? head.IndexOf("\"zarr_format\""u8) > 0
            : head.StartsWith("PK\x03\x04"u8)
                && (head.IndexOf(".zarray"u8) > 0 || head.IndexOf(".zgroup"u8) > 0 || head.IndexOf("zarr.json"u8) > 0);

    // Version 3 has a mark. Before it, a record starts with a number of six digits and a letter for its kind, and data has a binary time.
    private static bool IsSeed(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("MS\x03"u8))
        {
            return true;
        }
        if (head.Length < 48 || head[..6].Trim(" \0"u8).ContainsAnyExceptInRange((byte)'0', (byte)'9') || head[7] is not ((byte)' ' or 0))
        {
            return false;
        }
        bool isData = "DRQM"u8.Contains(head[6]) && head[24] < 24 && head[25] < 60 && head[26] <= 60;
        return isData || head.StartsWith("000001V 0"u8);
    }

    // It has a label that names its revision, or starts with a general header in binary-coded decimals.
    private static bool IsSegD(ReadOnlySpan<byte> head)
    {
        if (head is [_, _, _, _, (byte)'S', (byte)'D', >= (byte)'0' and <= (byte)'9', (byte)'.', ..])
        {
            return true;
        }
        bool hasFormatCode = head is [_, _, 0x80 or 0x90, 0x15 or 0x22 or 0x24 or 0x36 or 0x38 or 0x42 or 0x44 or 0x48 or 0x58 or 0x80, ..];
        return hasFormatCode
            && head.Length >= 32
            && (head.StartsWith((ReadOnlySpan<byte>)[0xFF, 0xFF]) || AreDecimals(head[..2]))
            && AreDecimals(head[12..16]);
    }

    private static bool AreDecimals(ReadOnlySpan<byte> bytes) => Convert.ToHexString(bytes).All(char.IsAsciiDigit);

    // Its first four numbers are a tag, the header's size, the samples in a scan and the bits in a sample.
    private static bool IsDzt(ReadOnlySpan<byte> head) =>
        head is [0xFF, _, _, _, _, _, 8 or 16 or 32, 0, ..] && BitConverter.ToUInt16(head[4..]) > 0;
}
