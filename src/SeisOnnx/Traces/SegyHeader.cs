using SeisOnnx.Segy;

namespace SeisOnnx;

/// <summary>A copy of a trace header or of a binary header. Its fields are read as stored: no scalar is applied.</summary>
public sealed class SegyHeader
{
    private readonly byte[] _bytes;
    private readonly bool _bigEndian;
    private readonly HeaderNames _fields;

    // The position that the standard gives to the header's first byte.
    private readonly int _first;

    internal SegyHeader(byte[] bytes, int first, bool bigEndian, HeaderNames fields)
    {
        _bytes = bytes;
        _first = first;
        _bigEndian = bigEndian;
        _fields = fields;
    }

    /// <summary>The names of the fields, which are those of Seismic Unix and segyio: "fldr", "cdp", "offset", "sx", "iline" and so on.</summary>
    public IEnumerable<string> Names => _fields.Names;

    /// <summary>The header in the file's byte order. A trace's includes any extra headers.</summary>
    public ReadOnlyMemory<byte> Bytes => _bytes.AsMemory(_first - 1);

    /// <summary>The field with one of the <see cref="Names"/>.</summary>
    /// <exception cref="InputException">No field has that name.</exception>
    public long this[string name] => _fields.Named(name).Read(_bytes, _bigEndian);

    /// <summary>The field that starts at a byte, such as 189 in a trace header or 3217 in the binary header, with the size that the standard gives it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The field does not lie within the header.</exception>
    public long this[int position] => Within(_fields.At(position)).Read(_bytes, _bigEndian);

    /// <summary>A signed integer of 1 to 8 bytes, for a field that the standard does not define.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The field does not lie within the header.</exception>
    public long ReadInteger(int position, int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, 8);
        return Within(new HeaderField(position, size)).Read(_bytes, _bigEndian);
    }

    /// <summary>A four-byte IEEE float, such as SU's d1 at byte 181.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The field does not lie within the header.</exception>
    public float ReadFloat(int position) => BitConverter.Int32BitsToSingle((int)ReadInteger(position, 4));

    private HeaderField Within(HeaderField field)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(field.Byte, _first, "position");
        ArgumentOutOfRangeException.ThrowIfGreaterThan(field.Byte, _bytes.Length - field.Size + 1, "position");
        return field;
    }
}
