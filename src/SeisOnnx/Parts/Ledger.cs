namespace SeisOnnx.Parts;

/// <summary>
/// Says which items of a job this process must do, and keeps their results. A shard keeps them for the merge, a long job alone keeps them
/// so that it can resume, and a merge only hands back what the shards kept.
/// </summary>
internal sealed class Ledger : IDisposable
{
    private readonly JobOutline _job;
    private readonly Division _division;
    private readonly PartsFolder _parts;
    private readonly CancellationToken _cancellation;
    private readonly HashSet<int> _kept = [];
    private readonly FileStream? _part;
    private bool _finished;

    public Ledger(JobOutline job, Division division, Work work)
    {
        (_job, _division, _parts, _cancellation) = (job, division, new PartsFolder(job.Output), work.Cancellation);
        if (division.Merged > 0)
        {
            RequireParts(_parts, division.Merged, PartHeader.Of(job, division, _parts).Settings);
            Todo = [];
            return;
        }
        if ((division.Shard is not null || job.IsLong) && (_part = Hold()) is not null)
        {
            try
            {
                Resume(_part, PartHeader.Of(job, division, _parts));
            }
            catch
            {
                _part.Dispose();
                throw;
            }
        }
        Todo = [.. Enumerable.Range(0, job.Items).Where(item => Own.Holds(item, job.Items, job.KeepsOwnFiles) && !_kept.Contains(item))];
        if (_kept.Count > 0)
        {
            division.Log?.Invoke($"Resuming: {_kept.Count:N0} of {_kept.Count + Todo.Count:N0} {job.Unit} are done already.");
        }
    }

    public IReadOnlyList<int> Todo { get; }

    /// <summary>What this process did, if it is a shard.</summary>
    public PartSummary? Part => _division.Shard is { } shard ? new(shard, _parts.PathOf(shard), _kept.Count, _job.Unit) : null;

    private Shard Own => _division.Shard ?? Shard.Whole;

    /// <summary>Refuses parts that are absent, unfinished, or made with other settings than the given ones, and names them.</summary>
    public static void RequireParts(PartsFolder parts, int count, IReadOnlyDictionary<string, string>? settings)
    {
        string? FaultOf(Shard shard) =>
            PartFile.Peek(parts.PathOf(shard)) switch
            {
                _ when !File.Exists(parts.PathOf(shard)) => "absent",
                ({ } header, _) when settings is not null && PartHeader.Difference(header.Settings, settings) is { } change =>
                    $"made from other input or settings ({change})",
                (null, _) or (_, false) => "unfinished",
                _ => null,
            };
        string[] faults =
        [
            .. Shard
                .All(count)
                .GroupBy(FaultOf)
                .Where(group => group.Key is not null)
                .Select(group => $"{string.Join(", ", group)} {(group.Count() == 1 ? "is" : "are")} {group.Key}"),
        ];
        if (faults.Length > 0)
        {
            throw new InputException(
                $"{parts.Path} cannot be merged: part {string.Join("; part ", faults)}. Run each of those with --shard, or submit again. The other parts are kept."
            );
        }
    }

    /// <summary>The results that earlier processes kept. Take them before doing any item.</summary>
    public IEnumerable<(int Item, byte[] Bytes)> Earlier()
    {
        foreach (var record in _part is null ? [] : PartFile.Read(_part).Where(record => record.Item >= 0))
        {
            yield return (record.Item, record.Bytes);
        }
        foreach (var shard in Shard.All(_division.Merged))
        {
            (int last, long sound) = (0, 0);
            using (var part = File.OpenRead(_parts.PathOf(shard)))
            {
                foreach (var record in PartFile.Read(part))
                {
                    _cancellation.ThrowIfCancellationRequested();
                    (last, sound) = (record.Item, record.End);
                    if (last >= 0)
                    {
                        yield return (record.Item, record.Bytes);
                    }
                }
            }
            if (last != PartFile.End)
            {
                // Cut back to what is sound, it counts as unfinished from now on.
                using var damaged = _parts.TryHold(_parts.PathOf(shard));
                damaged?.SetLength(sound);
                throw new InputException(
                    $"{_parts.PathOf(shard)} is damaged. Run --shard {shard} again, or submit again, which keeps what is sound of it."
                );
            }
        }
    }

    /// <summary>Keeps an item's result, which is made only if it is needed. Any thread may call it.</summary>
    public void Keep(int item, Func<byte[]> result)
    {
        if (_part is not null)
        {
            byte[] bytes = result();
            lock (_kept)
            {
                Append(_part, item, bytes);
                _kept.Add(item);
            }
        }
    }

    /// <summary>Marks a shard's part as whole; or, once the output is in place, deletes what was kept.</summary>
    public void Finish()
    {
        _finished = true;
        if (_division.Shard is not null)
        {
            Append(_part!, PartFile.End, []);
            _part!.Flush(flushToDisk: true);
        }
        Dispose();
    }

    /// <summary>The exception for an interruption, which says what is kept.</summary>
    public OperationCanceledException Interrupted(Exception cause) =>
        _kept.Count == 0
            ? new(_cancellation)
            : new(
                $"Interrupted with {_kept.Count:N0} {_job.Unit} done, which are kept in {_parts.Path}. Run the same command again to go on.",
                cause,
                _cancellation
            );

    public void Dispose()
    {
        _part?.Dispose();
        if (_division.Merged > 0 && _finished)
        {
            _parts.Delete();
        }
        else if (_division.IsWhole && _part is not null && (_finished || _kept.Count == 0 || !_cancellation.IsCancellationRequested))
        {
            _parts.Delete(Own);
        }
    }

    private FileStream? Hold()
    {
        try
        {
            // A shard that was cancelled may still be finishing its item when its successor starts.
            for (; ; _cancellation.WaitHandle.WaitOne(200))
            {
                _cancellation.ThrowIfCancellationRequested();
                if (_parts.TryHold(_parts.PathOf(Own)) is { } part)
                {
                    return part;
                }
            }
        }
        catch (Exception error) when (_division.IsWhole && error is InputException or UnauthorizedAccessException)
        {
            _division.Log?.Invoke($"This job will not be able to resume, as {_parts.Path} cannot be written.");
            return null;
        }
    }

    private void Resume(FileStream part, PartHeader now)
    {
        long end = 0;
        foreach (var record in _job.KeepsOwnFiles ? [] : PartFile.Read(part))
        {
            _cancellation.ThrowIfCancellationRequested();
            if (
                record.Item == PartFile.Header
                && (
                    PartHeader.Parse(record.Bytes, part.Name) is { } then
                        ? PartHeader.Difference(then.Settings, now.Settings)
                        : "its header is damaged"
                )
                    is { } change
            )
            {
                _division.Log?.Invoke($"Starting afresh, as {_parts.PathOf(Own)} is of another job: {change}.");
                break;
            }
            end = record.Item == PartFile.End ? end : record.End;
            if (record.Item >= 0)
            {
                _kept.Add(record.Item);
            }
        }
        part.SetLength(end);
        Append(part, PartFile.Header, now.ToJson());
    }

    private void Append(FileStream part, int item, byte[] bytes)
    {
        try
        {
            part.Seek(0, SeekOrigin.End);
            PartFile.Append(part, item, bytes);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            throw Files.OutputFile.Failed(_job.Output, error);
        }
    }
}
