namespace SeisOnnx.Cli.Slurm;

/// <summary>Looks at the queue until it has the answer, through a controller that is busy or restarting.</summary>
/// <param name="firstPause">The time between the first looks. It grows to 30 times that.</param>
/// <param name="log">Is told when squeue fails.</param>
/// <param name="cancellation">Stops the waiting.</param>
internal sealed class QueueWatcher(TimeSpan firstPause, Action<string> log, CancellationToken cancellation)
{
    // With pauses from a second, these come to about a minute and an hour.
    private const int LooksToSettle = 20;
    private const int MostFailuresInWaiting = 150;
    private const int MostFailuresInSettling = 3;

    private double _pauses = 1;

    /// <summary>The queue, once no job in it is in doubt. One that stays so counts as ended: it is stuck on a node that has failed.</summary>
    public List<QueuedJob> Settled(Func<List<QueuedJob>> queue, Func<QueuedJob, bool> inDoubt)
    {
        for (int looks = 1; ; looks++)
        {
            var jobs = Look(queue, MostFailuresInSettling, () => false);
            if (!jobs.Any(inDoubt) || looks == LooksToSettle)
            {
                return [.. jobs.Where(job => !job.IsCompleting)];
            }
            Pause();
        }
    }

    /// <summary>Waits until the queue is empty or the work is known to be done. A job that is completing may yet run again.</summary>
    public void Wait(Func<List<QueuedJob>> queue, Func<bool> isDone)
    {
        while (Look(queue, MostFailuresInWaiting, isDone) is { Count: > 0 } jobs && !(jobs.All(job => job.IsCompleting) && isDone()))
        {
            Pause();
        }
    }

    private List<QueuedJob> Look(Func<List<QueuedJob>> queue, int mostFailures, Func<bool> isDone)
    {
        for (int failures = 1; ; failures++)
        {
            try
            {
                return queue();
            }
            // One with a cause is a program that is not installed, which waiting will not mend.
            catch (InputException error) when (error.InnerException is null && failures < mostFailures)
            {
                cancellation.ThrowIfCancellationRequested();
                if (isDone())
                {
                    return [];
                }
                if (failures == 1)
                {
                    log($"squeue failed, and will be tried again. {error.Message.Split('\n')[0]}");
                }
                Pause();
            }
        }
    }

    private void Pause()
    {
        cancellation.WaitHandle.WaitOne(firstPause * _pauses);
        cancellation.ThrowIfCancellationRequested();
        _pauses = Math.Min(30, 1.1 * _pauses);
    }
}
