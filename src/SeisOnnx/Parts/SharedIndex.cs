using System.IO.Hashing;
using System.Text;
using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>The bytes of an array that a pass over a file fills for a run of its blocks.</summary>
internal delegate Span<byte> Findings(int firstBlock, int blocks);

/// <summary>
/// Makes a pass over a file once for all shards. The file is taken in stretches: a shard scans each that no other has claimed, and reads
/// what the others found, so shards that start together share the work. It is a cache: a stretch that is deleted or damaged is scanned again.
/// </summary>
internal sealed class SharedIndex(PartsFolder parts, int leastBlocks = 512)
{
    public const string Extension = ".index";

    // Part of every name: raise it when what a pass finds changes.
    private const int Version = 1;
    private const int MostStretches = 256;

    public void Scan(TraceFile file, string purpose, Work work, RecordVisitor visit, Findings[] findings)
    {
        string key = FormattableString.Invariant(
            $"{Version};{purpose};{Path.GetFullPath(file.Path)};{FileStamps.Of(file.Path)};{file.Layout}"
        );
        int length = Math.Max(leastBlocks, (file.Blocks + MostStretches - 1) / MostStretches);
        var meter = work.Start("Indexing", file.Blocks, "blocks");
        bool Take(int first)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(length, file.Blocks - first);
            string path = Path.Combine(parts.Path, $"{XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(key)):x16}-{first}{Extension}");
            if (!TryRead(path, first, count, findings))
            {
                using var claim = parts.TryHold(path);
                if (claim is null)
                {
                    return false;
                }
                if (!Load(claim, first, count, findings))
                {
                    file.Visit(work with { Progress = null }, "", visit, first, count);
                    claim.SetLength(0);
                    Array.ForEach(findings, found => PartFile.Append(claim, 0, found(first, count)));
                    PartFile.Append(claim, PartFile.End, []);
                }
            }
            meter.Advance(count);
            return true;
        }
        List<int> left = [.. Enumerable.Range(0, (file.Blocks + length - 1) / length).Select(stretch => stretch * length)];
        for (left.RemoveAll(Take); left.Count > 0; left.RemoveAll(Take))
        {
            Thread.Sleep(200);
        }
    }

    private static bool TryRead(string path, int first, int count, Findings[] findings)
    {
        try
        {
            using var stretch = File.OpenRead(path);
            return Load(stretch, first, count, findings);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static bool Load(Stream stretch, int first, int count, Findings[] findings)
    {
        var records = PartFile.Read(stretch).ToArray();
        if (
            records.Length != findings.Length + 1
            || findings.Where((found, i) => found(first, count).Length != records[i].Bytes.Length).Any()
        )
        {
            return false;
        }
        foreach (var (found, record) in findings.Zip(records))
        {
            record.Bytes.CopyTo(found(first, count));
        }
        return true;
    }
}
