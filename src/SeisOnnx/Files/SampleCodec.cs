using System.Buffers.Binary;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace SeisOnnx.Files;

/// <summary>Converts between stored samples and numbers. Every platform that .NET and ONNX Runtime share is little-endian.</summary>
internal readonly record struct SampleCodec(SampleFormat Format, bool BigEndian)
{
    public int Bytes => Format.Bytes();

    public void Decode(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        bytes = bytes[..(values.Length * Bytes)];
        switch (Format)
        {
            case SampleFormat.Ibm:
                IbmFloat.ToSingle(MemoryMarshal.Cast<byte, uint>(bytes), BigEndian, values);
                break;
            case SampleFormat.Ieee:
                CopyWords(bytes, MemoryMarshal.AsBytes(values));
                break;
            case SampleFormat.Int32:
                CopyWords(bytes, MemoryMarshal.AsBytes(values));
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = BitConverter.SingleToInt32Bits(values[i]);
                }
                break;
            case SampleFormat.Int16:
                DecodeShorts(MemoryMarshal.Cast<byte, short>(bytes), values);
                break;
            case SampleFormat.Int8:
                TensorPrimitives.ConvertTruncating(MemoryMarshal.Cast<byte, sbyte>(bytes), values);
                break;
            default:
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = (float)Read(bytes[(i * Bytes)..]);
                }
                break;
        }
    }

    /// <summary>Stores the values, rounded and saturated where the format needs it, and counts those that were clipped.</summary>
    public int Encode(ReadOnlySpan<float> values, Span<byte> bytes)
    {
        if (Format == SampleFormat.Ieee)
        {
            CopyWords(MemoryMarshal.AsBytes(values), bytes);
            return 0;
        }
        int clipped = 0,
            size = Bytes;
        for (int i = 0; i < values.Length; i++)
        {
            clipped += Write(values[i], bytes[(i * size)..]) ? 0 : 1;
        }
        return clipped;
    }

    /// <summary>The first sample of the bytes, at full precision.</summary>
    public double Read(ReadOnlySpan<byte> bytes)
    {
        int size = Bytes;
        if (size == LongFloat.Bytes)
        {
            var wide = LongFloat.Bits(bytes, BigEndian);
            return Format == SampleFormat.Float80 ? LongFloat.FromX87(wide) : LongFloat.FromBinary128(wide);
        }
        ulong bits = 0;
        for (int i = 0; i < size; i++)
        {
            bits = (bits << 8) | bytes[BigEndian ? i : size - 1 - i];
        }
        return Format switch
        {
            SampleFormat.Ibm => IbmFloat.ToDouble((uint)bits),
            SampleFormat.Ieee => BitConverter.UInt32BitsToSingle((uint)bits),
            SampleFormat.Float64 => BitConverter.UInt64BitsToDouble(bits),
            SampleFormat.Float16 => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            _ when Format.IsUnsigned() => bits,
            _ => (long)(bits << (64 - 8 * size)) >> (64 - 8 * size),
        };
    }

    /// <summary>Stores one sample. False if it had to be clipped.</summary>
    public bool Write(double value, Span<byte> bytes)
    {
        int size = Bytes;
        (UInt128 bits, bool fits) = Format switch
        {
            SampleFormat.Ibm => (IbmFloat.FromDouble(value), Math.Abs(value) < 7.237e75),
            SampleFormat.Ieee => (BitConverter.SingleToUInt32Bits((float)Saturate(value, float.MaxValue)), Fits(value, float.MaxValue)),
            SampleFormat.Float16 => (BitConverter.HalfToUInt16Bits((Half)Saturate(value, 65504)), Fits(value, 65504)),
            SampleFormat.Float64 => (BitConverter.DoubleToUInt64Bits(value), true),
            SampleFormat.Float80 => (LongFloat.ToX87(value), true),
            SampleFormat.Float128 => (LongFloat.ToBinary128(value), true),
            _ => Integer(value, 8 * size),
        };
        ulong low = (ulong)bits,
            high = (ulong)(bits >> 64);
        for (int i = 0; i < size; i++)
        {
            bytes[BigEndian ? size - 1 - i : i] = (byte)((i < 8 ? low : high) >> (8 * i));
        }
        return fits;
    }

    private static bool Fits(double value, double limit) => !double.IsFinite(value) || Math.Abs(value) <= limit;

    private static double Saturate(double value, double limit) => Fits(value, limit) ? value : Math.CopySign(limit, value);

    private (UInt128 Bits, bool Fits) Integer(double value, int width)
    {
        bool unsigned = Format.IsUnsigned();
        double range = Math.ScaleB(1, unsigned ? width : width - 1),
            rounded = Math.Round(value);
        double kept = Math.Clamp(rounded, unsigned ? 0 : -range, range - 1);
        return (unsigned ? ulong.CreateSaturating(kept) : (ulong)long.CreateSaturating(kept), kept == rounded);
    }

    private void CopyWords(ReadOnlySpan<byte> from, Span<byte> to)
    {
        if (BigEndian)
        {
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(from), MemoryMarshal.Cast<byte, int>(to));
        }
        else
        {
            from.CopyTo(to);
        }
    }

    private void DecodeShorts(ReadOnlySpan<short> stored, Span<float> values)
    {
        Span<short> swapped = stackalloc short[1024];
        for (int i = 0; i < stored.Length; i += swapped.Length)
        {
            scoped ReadOnlySpan<short> part = stored.Slice(i, Math.Min(swapped.Length, stored.Length - i));
            if (BigEndian)
            {
                BinaryPrimitives.ReverseEndianness(part, swapped);
                part = swapped[..part.Length];
            }
            TensorPrimitives.ConvertTruncating(part, values[i..]);
        }
    }
}
