using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>
/// The part that this process adds to. Should another hold it too, no result can be wrong: a job with other settings never writes to the
/// same file but makes a new one, every record has a checksum, and whoever reads the part checks that no item is missing.
/// </summary>
internal sealed class OwnPart
{
    private readonly PartsFolder _parts;
    private readonly string _path;
    private readonly Claim _claim;
    private readonly FileStream _file;
    private readonly Lock _gate = new();

    /// <summary>Opens the part, and goes on with it if it is of the same job.</summary>
    public OwnPart(PartsFolder parts, Shard shard, JobOutline job, Division division, CancellationToken cancellation)
    {
        _parts = parts;
        _path = parts.PathOf(shard);
        try
        {
            // A task that was cancelled may still be finishing its item when its successor starts.
            _claim = Claim.Await(
                _path + Claim.Extension,
                () => division.Log?.Invoke($"Waiting for another job that is writing {_path}."),
                cancellation
            );
            var header = PartHeader.Of(job, division, parts);
            _file = (job.KeepsOwnFiles ? null : TryResume(header, division.Log, cancellation)) ?? StartAfresh();
            Write(PartFile.Header, header.ToJson());
            Count = Inherited.Count;
        }
        catch (Exception error)
        {
            Close(delete: _file is not null && Inherited.Count == 0);
            if (error is IOException or UnauthorizedAccessException)
            {
                throw OutputFile.Unwritable(_path, error);
            }
            throw;
        }
    }

    /// <summary>The items that earlier processes did.</summary>
    public HashSet<int> Inherited { get; } = [];

    /// <summary>Those, and the ones added since.</summary>
    public int Count { get; private set; }

    public IEnumerable<(int Item, byte[] Bytes)> ReadInherited()
    {
        HashSet<int> wanted = [.. Inherited];
        foreach (var record in PartFile.Read(_file).Where(record => wanted.Remove(record.Item)))
        {
            yield return (record.Item, record.Bytes);
        }
        if (wanted.Count > 0)
        {
            throw new IOException($"{_path} changed while it was read. Run the command again when no other job is writing it.");
        }
    }

    /// <summary>Any thread may call it.</summary>
    public void Append(int item, byte[] bytes) =>
        Writing(() =>
        {
            Write(item, bytes);
            Count++;
        });

    public void Finish() =>
        Writing(() =>
        {
            Write(PartFile.End, []);
            _file.Flush(flushToDisk: true);
        });

    public void Close(bool delete)
    {
        _file?.Dispose();
        if (delete && File.Exists(_path))
        {
            File.Delete(_path);
        }
        _claim?.Dispose();
        _parts.DeleteIfEmpty();
    }

    private FileStream? TryResume(PartHeader now, Action<string>? log, CancellationToken cancellation)
    {
        if (!File.Exists(_path))
        {
            return null;
        }
        var file = PartFile.Open(_path, FileMode.Open, FileAccess.ReadWrite);
        bool resumed = false;
        try
        {
            long end = 0;
            foreach (var record in PartFile.Read(file).TakeWhile(record => record.Item != PartFile.End))
            {
                cancellation.ThrowIfCancellationRequested();
                if (record.Item != PartFile.Header)
                {
                    Inherited.Add(record.Item);
                }
                else if (PartHeader.Difference(record.Bytes, _path, now.Settings) is { } change)
                {
                    log?.Invoke($"Starting afresh, as {_path} is of another job: {change}.");
                    return null;
                }
                end = record.End;
            }
            if (end == 0)
            {
                return null;
            }
            file.SetLength(end);
            resumed = true;
            return file;
        }
        finally
        {
            if (!resumed)
            {
                Inherited.Clear();
                file.Dispose();
            }
        }
    }

    private FileStream StartAfresh()
    {
        File.Delete(_path);
        return PartFile.Open(_path, FileMode.CreateNew, FileAccess.ReadWrite);
    }

    private void Write(int item, byte[] bytes)
    {
        _file.Seek(0, SeekOrigin.End);
        PartFile.Append(_file, item, bytes);
    }

    private void Writing(Action write)
    {
        try
        {
            lock (_gate)
            {
                write();
            }
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            throw OutputFile.Failed(_path, error);
        }
    }
}
