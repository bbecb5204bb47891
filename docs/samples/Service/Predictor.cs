using Microsoft.Extensions.ML;
using Microsoft.ML;
using SeisOnnx;
using SeisOnnx.ML;

namespace Service;

/// <summary>Runs gathers through a pool's chain, from any thread, and gives back the memory that large ones took.</summary>
internal sealed class Predictor(MLContext ml, PredictionEnginePool<SurveyPanel, SeismicPanel> pool) : IDisposable
{
    // An engine keeps buffers as large as its largest gather needed. Beside the work on a larger gather than this, a new engine costs little.
    private const int MostSamplesPooled = 100_000;

    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(2);

    // The collector runs only when something is allocated, so an idle service would keep its garbage.
    private readonly Timer _collector = new(_ =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true)
    );

    public float[] Predict(SurveyPanel gather, CancellationToken cancellation)
    {
        using var work = new Work { Threads = 1, Cancellation = cancellation }.UseInStages();
        if (gather.Samples.Length <= MostSamplesPooled)
        {
            return pool.Predict(gather).Samples;
        }
        try
        {
            var options = new PredictionEngineOptions { OwnsTransformer = false };
            using var engine = ml.Model.CreatePredictionEngine<SurveyPanel, SeismicPanel>(pool.GetModel(), options);
            return engine.Predict(gather).Samples;
        }
        finally
        {
            _collector.Change(Quiet, Timeout.InfiniteTimeSpan);
        }
    }

    public void Dispose() => _collector.Dispose();
}
