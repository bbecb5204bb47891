namespace SeisOnnx.Training.Runtime;

/// <summary>Edits the symbol versions that a 64-bit little-endian ELF library needs.</summary>
internal static class ElfVersions
{
    private const uint VersionNeedsSection = 0x6FFFFFFE;
    private const byte Weak = 2;

    /// <summary>Marks one entry of <c>.gnu.version_r</c> as weak, in place, so that the loader goes on without that version.</summary>
    public static byte[] Weaken(byte[] elf, ReadOnlySpan<byte> version)
    {
        int Word(int at) => BitConverter.ToInt32(elf, at);
        int Half(int at) => BitConverter.ToUInt16(elf, at);
        int Section(int index) => Word(0x28) + index * Half(0x3A);

        foreach (
            int section in Enumerable.Range(0, Half(0x3C)).Select(Section).Where(section => (uint)Word(section + 4) == VersionNeedsSection)
        )
        {
            int strings = Word(Section(Word(section + 0x28)) + 0x18);
            for (int need = Word(section + 0x18), libraries = Word(section + 0x2C); libraries > 0; libraries--, need += Word(need + 12))
            {
                for (int entry = need + Word(need + 8), entries = Half(need + 2); entries > 0; entries--, entry += Word(entry + 12))
                {
                    var name = elf.AsSpan(strings + Word(entry + 8));
                    if (name[..name.IndexOf((byte)0)].SequenceEqual(version))
                    {
                        elf[entry + 4] |= Weak;
                    }
                }
            }
        }
        return elf;
    }
}
