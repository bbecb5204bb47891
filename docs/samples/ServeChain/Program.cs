// Serves a saved chain from several threads, and checks its answers against the batch path and its memory over 1,000 calls.
//   seisonnx run interpolate --save-chain chain.zip
using Microsoft.ML;
using SeisOnnx.ML;

if (args is not [var saved])
{
    Console.Error.WriteLine("Usage: ServeChain CHAIN.zip");
    return 2;
}

var ml = new MLContext();
ITransformer model = ml.Model.Load(saved, out _);

// Gathers of several widths, each with every third trace missing.
SeismicPanel[] requests =
[
    .. Enumerable
        .Range(20, 5)
        .Select(traces => new SeismicPanel
        {
            Shape = [traces, 64],
            Samples =
            [
                .. Enumerable
                    .Range(0, traces * 64)
                    .Select(i => i / 64 % 3 == 1 ? 0 : MathF.Sin(0.5f * (i % 64) - 0.01f * traces * (i / 64))),
            ],
        }),
];
SeismicPanel[] batch =
[
    .. ml.Data.CreateEnumerable<SeismicPanel>(model.Transform(ml.Data.LoadFromEnumerable(requests)), reuseRowObject: false),
];

// An engine serves one thread at a time. They all share the model, which none of them may dispose.
var engines = Enumerable
    .Range(0, 4)
    .Select(_ =>
        ml.Model.CreatePredictionEngine<SeismicPanel, SeismicPanel>(model, new PredictionEngineOptions { OwnsTransformer = false })
    )
    .ToList();
int different = 0;
long Serve(int calls)
{
    Parallel.ForEach(engines, engine =>
    {
        foreach (int i in Enumerable.Range(0, calls / engines.Count).Select(call => call % requests.Length))
        {
            Interlocked.Add(ref different, engine.Predict(requests[i]).Samples.SequenceEqual(batch[i].Samples) ? 0 : 1);
        }
    });
    GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    return Environment.WorkingSet;
}

// The runtimes' pools take a few rounds to fill. A leak would grow in every round.
List<long> memory = [Serve(200), Serve(1000)];
bool IsSteady() => memory[^1] - memory[^2] < 1 << 20;
while (!IsSteady() && memory.Count < 10)
{
    memory.Add(Serve(1000));
}
engines.ForEach(engine => engine.Dispose());

Console.WriteLine($"{different} answers differ from the batch path's.");
Console.WriteLine($"MiB after warming up, and after each 1,000 calls: {string.Join(", ", memory.Select(bytes => bytes >> 20))}");
return different == 0 && IsSteady() ? 0 : 1;
