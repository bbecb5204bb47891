using System.Buffers.Binary;
using System.IO.Hashing;

namespace SeisOnnx.Parts;

/// <summary>
/// A journal of items' results. It only grows, and each record has a checksum, so a process that is killed at any moment leaves every
/// earlier record usable.
/// </summary>
internal static class PartFile
{
    /// <summary>The numbers of the records that are not items. A part may have several headers, of which the last counts.</summary>
    public const int Header = -1,
        End = -2;

    private const int Frame = 16;

    /// <summary>Opens a part or an index without asking for a lock, and without a buffer.</summary>
    public static FileStream Open(string path, FileMode mode = FileMode.Open, FileAccess access = FileAccess.Read) =>
        new(path, mode, access, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>Appends the item's number, the length, a checksum of both and of the bytes, and the bytes.</summary>
    public static void Append(Stream part, int item, ReadOnlySpan<byte> bytes)
    {
        Span<byte> frame = stackalloc byte[Frame];
        BinaryPrimitives.WriteInt32LittleEndian(frame, item);
        BinaryPrimitives.WriteInt32LittleEndian(frame[4..], bytes.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(frame[8..], XxHash3.HashToUInt64(bytes, BinaryPrimitives.ReadInt64LittleEndian(frame)));
        part.Write(frame);
        part.Write(bytes);
        part.Flush();
    }

    /// <summary>The records up to the first that is cut short or damaged, each with where it ends. Items that are skipped have no bytes, and are not checked.</summary>
    public static IEnumerable<(int Item, byte[] Bytes, long End)> Read(Stream part, bool skipItems = false)
    {
        byte[] frame = new byte[Frame];
        part.Position = 0;
        while (part.ReadAtLeast(frame, Frame, throwOnEndOfStream: false) == Frame)
        {
            (int item, int length) = (
                BinaryPrimitives.ReadInt32LittleEndian(frame),
                BinaryPrimitives.ReadInt32LittleEndian(frame.AsSpan(4))
            );
            if (length < 0 || length > Math.Min(Array.MaxLength, part.Length - part.Position))
            {
                yield break;
            }
            if (skipItems && item >= 0)
            {
                yield return (item, [], part.Position += length);
                continue;
            }
            byte[] bytes = new byte[length];
            if (
                part.ReadAtLeast(bytes, length, throwOnEndOfStream: false) < length
                || XxHash3.HashToUInt64(bytes, BinaryPrimitives.ReadInt64LittleEndian(frame))
                    != BinaryPrimitives.ReadUInt64LittleEndian(frame.AsSpan(8))
            )
            {
                yield break;
            }
            yield return (item, bytes, part.Position);
        }
    }

    /// <summary>The header that a part was begun with, or null if it is absent or damaged.</summary>
    public static PartHeader? FirstHeader(string path)
    {
        try
        {
            using var part = Open(path);
            return Read(part, skipItems: true).FirstOrDefault() is (Header, { } json, _) ? PartHeader.Parse(json, path) : null;
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>A part's header, and whether its shard finished. One that is absent has neither.</summary>
    public static (PartHeader? Header, bool IsFinished) Peek(string path)
    {
        try
        {
            using var part = Open(path);
            var marks = Read(part, skipItems: true).Where(record => record.Item < 0).ToList();
            return marks.FindLast(record => record.Item == Header).Bytes is { } json
                ? (PartHeader.Parse(json, path), marks[^1].Item == End)
                : default;
        }
        catch (IOException)
        {
            return default;
        }
    }
}
