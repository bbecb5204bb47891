using SeisOnnx.Files;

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
    private readonly OwnPart? _part;
    private bool _finished;
    private bool _disposed;

    public Ledger(JobOutline job, Division division, Work work)
    {
        (_job, _division, _parts, _cancellation) = (job, division, new PartsFolder(job.Output), work.Cancellation);
        if (division.Merged > 0)
        {
            RequireParts(_parts, division.Merged, PartHeader.Of(job, division, _parts).Settings);
            Todo = [];
            return;
        }
        if (division.Shard is not null || (job.IsLong && !division.IsStreamed))
        {
            _part = OpenPart();
        }
        Todo = [.. ItemsOf(Own).Except(_part?.Inherited ?? [])];
        if (Kept > 0)
        {
            division.Log?.Invoke($"Resuming: {Kept:N0} of {Kept + Todo.Count:N0} {job.Unit} are done already.");
        }
    }

    public IReadOnlyList<int> Todo { get; }

    /// <summary>What this process did, if it is a shard.</summary>
    public PartSummary? Part => _division.Shard is { } shard ? new(shard, _parts.PathOf(shard), Kept, _job.Unit) : null;

    private Shard Own => _division.Shard ?? Shard.Whole;

    private int Kept => _part?.Count ?? 0;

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

    /// <summary>The results that earlier processes kept, each once. Take them before doing any item.</summary>
    public IEnumerable<(int Item, byte[] Bytes)> Earlier() => _part?.ReadInherited() ?? Shard.All(_division.Merged).SelectMany(ResultsOf);

    /// <summary>Keeps an item's result, which is made only if it is needed. Any thread may call it.</summary>
    public void Keep(int item, Func<byte[]> result) => _part?.Append(item, result());

    /// <summary>Marks a shard's part as whole; or, once the output is in place, deletes what was kept.</summary>
    public void Finish()
    {
        if (_division.Shard is not null)
        {
            _part!.Finish();
        }
        _finished = true;
        Dispose();
    }

    /// <summary>The exception for an interruption, which says what is kept.</summary>
    public OperationCanceledException Interrupted(Exception cause) =>
        Kept == 0
            ? new(_cancellation)
            : new(
                $"Interrupted with {Kept:N0} {_job.Unit} done, which are kept in {_parts.Path}. Run the same command again to go on.",
                cause,
                _cancellation
            );

    /// <summary>Whatever stopped the job, its results are kept until the output is in place.</summary>
    public void Dispose()
    {
        if (_disposed)
        {
            return;
        }
        _disposed = true;
        if (_division.Merged > 0 && _finished)
        {
            _parts.Delete();
        }
        _part?.Close(delete: _division.IsWhole && (_finished || Kept == 0));
        if (!_finished && Kept > 0 && !_cancellation.IsCancellationRequested)
        {
            _division.Log?.Invoke(
                $"The {Kept:N0} {_job.Unit} that are done are kept in {_parts.Path}, and the same command goes on from there."
            );
        }
    }

    private IEnumerable<int> ItemsOf(Shard shard) =>
        Enumerable.Range(0, _job.Items).Where(item => shard.Holds(item, _job.Items, _job.KeepsOwnFiles));

    private OwnPart? OpenPart()
    {
        try
        {
            return new OwnPart(_parts, Own, _job, _division, _cancellation);
        }
        catch (InputException error) when (_division.IsWhole && OutputFile.IsWriteFault(error))
        {
            _division.Log?.Invoke($"This job will not be able to resume, as {_parts.Path} cannot be written.");
            return null;
        }
    }

    // The end mark alone proves nothing, as two processes may have written the part. So every item is ticked off.
    private IEnumerable<(int Item, byte[] Bytes)> ResultsOf(Shard shard)
    {
        string path = _parts.PathOf(shard);
        var settings = PartHeader.Of(_job with { Files = [] }, _division, _parts).Settings;
        var wanted = ItemsOf(shard).ToHashSet();
        long sound = 0;
        using (var part = PartFile.Open(path))
        {
            foreach (var record in PartFile.Read(part).TakeWhile(record => record.Item != PartFile.End))
            {
                _cancellation.ThrowIfCancellationRequested();
                if (record.Item == PartFile.Header && PartHeader.Difference(record.Bytes, path, settings) is { } change)
                {
                    throw new InputException($"{path} was made from other input or settings ({change}). Run --shard {shard} again.");
                }
                sound = record.End;
                if (wanted.Remove(record.Item))
                {
                    yield return (record.Item, record.Bytes);
                }
            }
        }
        if (wanted.Count > 0)
        {
            CutBack(path, sound);
            throw new InputException($"{path} is damaged. Run --shard {shard} again, or submit again, which keeps what is sound of it.");
        }
    }

    // Without its end mark, the part counts as unfinished from now on.
    private static void CutBack(string path, long length)
    {
        using var claim = Claim.TryTake(path + Claim.Extension);
        if (claim is not null)
        {
            using var part = PartFile.Open(path, FileMode.Open, FileAccess.Write);
            part.SetLength(length);
        }
    }
}
