using SeisOnnx.Training.Data;

namespace SeisOnnx.Training.Optimisation;

/// <summary>
/// Draws the batches of later steps on other threads, so that a GPU need not wait for them. An example follows from its step and its place
/// alone, so they are the same as if each were drawn in its own step.
/// </summary>
/// <param name="dataset">The examples.</param>
/// <param name="batch">How many a step takes.</param>
/// <param name="steps">The step before which the run ends.</param>
/// <param name="ahead">How many batches are drawn at once. With none, a step draws its own.</param>
internal sealed class BatchFeed(IDataset dataset, int batch, int steps, int ahead) : IDisposable
{
    private readonly Queue<Task<Example[]>> _drawing = [];

    /// <summary>The examples of a step by their place. Steps are asked for in order.</summary>
    public Func<int, Example> Of(int step)
    {
        if (ahead == 0)
        {
            return place => dataset.Draw(step, place);
        }
        Fill(step);
        var examples = _drawing.Dequeue().GetAwaiter().GetResult();
        Fill(step + 1);
        return place => examples[place];
    }

    /// <summary>Waits for the batches that are under way, as they may be reading files. Nobody needs them, or their faults.</summary>
    public void Dispose() => Task.WhenAll(_drawing).ContinueWith(all => all.Exception, TaskScheduler.Default).Wait();

    private void Fill(int first)
    {
        for (int next = first + _drawing.Count; _drawing.Count < ahead && next < steps; next++)
        {
            int step = next;
            _drawing.Enqueue(Task.Run(() => Enumerable.Range(0, batch).Select(place => dataset.Draw(step, place)).ToArray()));
        }
    }
}
