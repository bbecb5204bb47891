using System.Runtime.InteropServices;
using System.Text;
using SeisOnnx.Files;

namespace SeisOnnx.Training.Runtime;

/// <summary>
/// An x86-64 ELF library that has a name and nothing else. Once it is loaded, the loader answers every request for that name with it, and
/// searches no folder. The layout is in chapters 4 and 5 of the System V ABI.
/// </summary>
internal static class EmptyLibrary
{
    private const int HeaderBytes = 64,
        SegmentBytes = 56,
        Segments = 3,
        DynamicBytes = 6 * 16,
        SymbolBytes = 24;

    private const int DynamicAt = HeaderBytes + Segments * SegmentBytes,
        SymbolsAt = DynamicAt + DynamicBytes,
        StringsAt = SymbolsAt + SymbolBytes;

    // Kept open for good: the loader knows a library by its path, and a closed descriptor's path would be used again.
    private static readonly List<ScratchFile> Loaded = [];

    public static void Load(string name)
    {
        Loaded.Add(ScratchFile.Holding(Named(name)));
        NativeLibrary.Load(Loaded[^1].Path);
    }

    public static byte[] Named(string name)
    {
        const uint Loadable = 1,
            Dynamic = 2,
            Stack = 0x6474E551,
            ReadAndWrite = 6;
        const long StringTable = 5,
            SymbolTable = 6,
            StringTableSize = 10,
            SymbolSize = 11,
            OwnName = 14;
        byte[] strings = Encoding.ASCII.GetBytes($"\0{name}\0");
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Halves(params ushort[] values) => Array.ForEach(values, writer.Write);
        void Longs(params long[] values) => Array.ForEach(values, writer.Write);
        void Segment(uint type, long start, long length, long alignment)
        {
            writer.Write(type);
            writer.Write(ReadAndWrite);
            Longs(start, start, start, length, length, alignment);
        }

        // 64 bits, little-endian, version 1; a shared object for x86-64, version 1.
        writer.Write([0x7F, .. "ELF"u8, 2, 1, 1, .. new byte[9]]);
        Halves(3, 62, 1, 0);
        // No entry point, the segments' place, and no sections or flags.
        Longs(0, HeaderBytes, 0);
        Halves(0, 0, HeaderBytes, SegmentBytes, Segments, 0, 0, 0);
        Segment(Loadable, 0, StringsAt + strings.Length, 4096);
        Segment(Dynamic, DynamicAt, DynamicBytes, 8);
        // Without this, the loader would make every stack executable.
        Segment(Stack, 0, 0, 16);
        Longs(OwnName, 1, StringTable, StringsAt, StringTableSize, strings.Length, SymbolTable, SymbolsAt, SymbolSize, SymbolBytes, 0, 0);
        writer.Write(new byte[SymbolBytes]);
        writer.Write(strings);
        return bytes.ToArray();
    }
}
