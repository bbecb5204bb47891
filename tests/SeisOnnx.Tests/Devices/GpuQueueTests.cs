using SeisOnnx.ML.Devices;

namespace SeisOnnx.Tests.Devices;

public sealed class GpuQueueTests
{
    [Theory]
    [InlineData(0, true, 2)]
    [InlineData(0, false, 1)]
    [InlineData(1, true, 1)]
    public void Only_a_few_workers_are_on_the_GPU_at_once_and_one_until_a_run_has_fitted(int load, bool fitted, int allowed)
    {
        var queue = new GpuQueue(load);
        if (fitted)
        {
            using var first = queue.Join();
            GpuQueue.Enter();
            GpuQueue.Leave();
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
    public async Task Two_workers_share_the_GPU_once_a_run_has_fitted()
    {
        var queue = new GpuQueue();
        void Inside(Action work)
        {
            using var ticket = queue.Join();
            GpuQueue.Enter();
            work();
            GpuQueue.Leave();
        }
        Inside(() => { });
        using var both = new Barrier(2);
        Task Meet() => Task.Run(() => Inside(() => Assert.True(both.SignalAndWait(TimeSpan.FromMinutes(2)))));
        await Task.WhenAll(Meet(), Meet());
    }

    [Fact]
    public void Each_lighter_queue_gives_smaller_batches_until_there_is_none()
    {
        List<int> samples = [];
        for (var queue = new GpuQueue(); queue is not null; queue = queue.Lighter())
        {
            using var ticket = queue.Join();
            Assert.Equal(samples.Count > 0, queue.IsShrunk);
            samples.Add(GpuQueue.MostSamples);
        }
        Assert.Equal([int.MaxValue, 1 << 17, 1 << 14], samples);
        Assert.Equal(int.MaxValue, GpuQueue.MostSamples);
    }
}
