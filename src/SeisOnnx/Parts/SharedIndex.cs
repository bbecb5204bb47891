using System.IO.Hashing;
using System.Text;
using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>
/// Makes a pass over a file once for all shards. The file is taken in stretches: a shard scans each that no other has claimed, and reads
/// what the others found, so shards that start together share the work. It is a cache: a stretch that is deleted or damaged is scanned again.
/// </summary>
internal sealed class SharedIndex(PartsFolder parts, int leastBlocks = 512) : ISharedPasses
{
    public const string Extension = ".index";

    // Part of every name: raise it when what a pass finds changes.
    private const int Version = 2;
    private const int MostStretches = 256;

    public void Make(FilePass pass, Work work)
    {
        string key = $"{Version};{Release.Version};{pass.Purpose};{Path.GetFullPath(pass.Path)};{FileStamps.Of(pass.Path)}";
        ulong hash = XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(key));
        int length = Math.Max(leastBlocks, (pass.Blocks + MostStretches - 1) / MostStretches);
        var meter = work.Start("Indexing", pass.Blocks, "blocks");
        bool Take(int first, bool patient)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(length, pass.Blocks - first);
            string path = Path.Combine(parts.Path, $"{hash:x16}-{first}{Extension}");
            if (!TryRead(path, first, count, pass.Arrays))
            {
                using var claim = TryClaim(path, patient, work.Cancellation);
                if (claim is null)
                {
                    return false;
                }
                if (!TryRead(path, first, count, pass.Arrays))
                {
                    pass.Visit(first, count);
                    Write(path, first, count, pass.Arrays);
                }
            }
            meter.Advance(count);
            return true;
        }
        List<int> left = [.. Enumerable.Range(0, (pass.Blocks + length - 1) / length).Select(stretch => stretch * length)];
        // First what nobody has claimed, and only then find out whether the others' holders are alive.
        left.RemoveAll(first => Take(first, patient: false));
        while (left.Count > 0)
        {
            Thread.Sleep(200);
            left.RemoveAll(first => Take(first, patient: true));
        }
    }

    private Claim? TryClaim(string path, bool patient, CancellationToken cancellation)
    {
        OutputFile.CreateFolder(parts.Path);
        try
        {
            return Claim.TryTake(path + Claim.Extension, patient, cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw OutputFile.Unwritable(parts.Path, error);
        }
    }

    // Two writers would put the same bytes in the same places, so neither can spoil the other's work.
    private static void Write(string path, int first, int count, PassArray[] findings)
    {
        try
        {
            using var stretch = PartFile.Open(path, FileMode.OpenOrCreate, FileAccess.Write);
            Array.ForEach(findings, found => PartFile.Append(stretch, 0, found(first, count)));
            PartFile.Append(stretch, PartFile.End, []);
            stretch.SetLength(stretch.Position);
        }
        catch (IOException error)
        {
            throw OutputFile.Failed(path, error);
        }
    }

    private static bool TryRead(string path, int first, int count, PassArray[] findings)
    {
        try
        {
            using var stretch = PartFile.Open(path);
            return Load(stretch, first, count, findings);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static bool Load(Stream stretch, int first, int count, PassArray[] findings)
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
