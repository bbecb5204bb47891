using System.Text;

namespace SeisOnnx.Training.Runtime;

/// <summary>
/// Edits the symbol versions that a 64-bit little-endian ELF library needs. The layout is in "Symbol Versioning" of the Linux Standard Base.
/// </summary>
internal sealed class ElfVersions(byte[] elf)
{
    private const uint VersionNeeds = 0x6FFFFFFE;
    private const uint SymbolVersions = 0x6FFFFFFF;
    private const byte Weak = 2;
    private const ushort AnyVersion = 1;

    /// <summary>Changes the library in place, so that it loads without a version, and takes that version's symbols from any other.</summary>
    public void Relax(string version)
    {
        foreach (int entry in EntriesFor(version))
        {
            elf[entry + 4] |= Weak;
            int index = Half(entry + 6);
            foreach (int symbol in Symbols().Where(symbol => Half(symbol) == index))
            {
                BitConverter.TryWriteBytes(elf.AsSpan(symbol), AnyVersion);
            }
        }
    }

    // The places of the version's entries in .gnu.version_r: a list of libraries, each with a list of versions.
    private IEnumerable<int> EntriesFor(string version)
    {
        byte[] name = Encoding.ASCII.GetBytes(version + '\0');
        foreach (int section in Sections(VersionNeeds))
        {
            int strings = StartOf(Section(Word(section + 0x28)));
            int library = StartOf(section);
            for (int libraries = Word(section + 0x2C); libraries > 0; libraries--, library += Word(library + 12))
            {
                int entry = library + Word(library + 8);
                for (int entries = Half(library + 2); entries > 0; entries--, entry += Word(entry + 12))
                {
                    if (elf.AsSpan(strings + Word(entry + 8)).StartsWith(name))
                    {
                        yield return entry;
                    }
                }
            }
        }
    }

    // The places in .gnu.version, which has two bytes for each symbol.
    private IEnumerable<int> Symbols() =>
        from section in Sections(SymbolVersions)
        from symbol in Enumerable.Range(0, Word(section + 0x20) / 2)
        select StartOf(section) + 2 * symbol;

    private IEnumerable<int> Sections(uint type) =>
        Enumerable.Range(0, Half(0x3C)).Select(Section).Where(section => (uint)Word(section + 4) == type);

    private int Section(int index) => Word(0x28) + index * Half(0x3A);

    private int StartOf(int section) => Word(section + 0x18);

    private int Word(int at) => BitConverter.ToInt32(elf, at);

    private int Half(int at) => BitConverter.ToUInt16(elf, at);
}
