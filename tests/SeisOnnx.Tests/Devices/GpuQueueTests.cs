using SeisOnnx.ML.Devices;

namespace SeisOnnx.Tests.Devices;

public sealed class GpuQueueTests
{
    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void Only_a_few_workers_are_on_the_GPU_at_once(bool ranOut, int allowed)
    {
        var queue = new GpuQueue();
        if (ranOut)
        {
            using var failed = queue.Join();
            failed.Shrink();
        }
        int inside = 0;
        System.Collections.Concurrent.ConcurrentBag<int> seen = [];
        void Work()
        {
            // It ends without leaving, as a worker does whose network throws.
            using var ticket = queue.Join();
            GpuQueue.Enter();
            seen.Add(Interlocked.Increment(ref inside));
            Thread.Sleep(10);
            Interlocked.Decrement(ref inside);
        }
        Thread[] workers = [.. Enumerable.Range(0, 8).Select(_ => new Thread(Work))];
        Array.ForEach(workers, worker => worker.Start());
        Array.ForEach(workers, worker => worker.Join());
        Assert.Equal(8, seen.Count);
        Assert.InRange(seen.Max(), 1, allowed);
    }

    [Fact]
    public void Workers_that_run_out_together_lighten_the_load_once_and_keep_theirs_for_the_panel()
    {
        var queue = new GpuQueue();
        using var first = queue.Join();
        using var second = queue.Join();
        Assert.True(first.Shrink());
        Assert.Equal(int.MaxValue, GpuQueue.MostSamples);
        Assert.True(second.Shrink());
        second.BeginPanel();
        Assert.Equal(1, second.Load);
        Assert.True(second.Shrink());
        second.BeginPanel();
        Assert.False(second.Shrink());
    }
}
