using System.Buffers.Binary;
using System.IO.Compression;

namespace SeisOnnx.Reports.Drawing;

/// <summary>Encodes palette images. An imaging library would bring native code and font lookups to a bare server for just this.</summary>
internal static class Png
{
    /// <param name="width">Pixels in a row.</param>
    /// <param name="pixels">Palette indices, row by row from the top.</param>
    /// <param name="palette">Red, green and blue of each index.</param>
    public static byte[] Encode(int width, byte[] pixels, byte[] palette)
    {
        using var rows = new MemoryStream();
        using (var deflate = new ZLibStream(rows, CompressionLevel.Optimal, leaveOpen: true))
        {
            for (int start = 0; start < pixels.Length; start += width)
            {
                deflate.Write([0, .. pixels.AsSpan(start, width)]);
            }
        }
        return
        [
            0x89,
            .. "PNG\r\n\x1A\n"u8,
            .. Chunk("IHDR"u8, [.. BigEndian((uint)width), .. BigEndian((uint)(pixels.Length / width)), 8, 3, 0, 0, 0]),
            .. Chunk("PLTE"u8, palette),
            .. Chunk("IDAT"u8, rows.ToArray()),
            .. Chunk("IEND"u8, []),
        ];
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(System.IO.Hashing.Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
}
