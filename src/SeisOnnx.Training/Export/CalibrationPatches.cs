using SeisOnnx.Masks;
using SeisOnnx.ML.Onnx;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Export;

/// <summary>
/// Seeded synthetic patches on which a network's ranges are measured. The input schemes scale all data alike, so no training data is needed.
/// Every second one is of the kind that drives a network hardest: a raw shot whose strong arrivals are aliased or, for a denoiser, loud bursts.
/// </summary>
internal static class CalibrationPatches
{
    private static readonly Recipe Usual = Masked("random:0.1", "random:0.5", "random:0.8", "regular:2", "decimate:3", "gaps:8:40");
    private static readonly Recipe Decimated = Masked("regular:2", "regular:2", "regular:2", "decimate:3", "random:0.5");
    private static readonly Recipe Noisy = new()
    {
        Data = new() { RawSignal = 0.3, Batch = 1 },
    };

    public static Example[] For(ModelFile model, int count)
    {
        int[] multiple = [model.Info.TraceMultiple, model.Info.SampleMultiple];
        var inputs = model.Info.Inputs;
        bool denoises = inputs.Task == ModelTask.Enhance;
        var usual = Datasets.For(denoises ? Noisy : Usual, model.Name, null, inputs, multiple, Work.Serial);
        Func<int, int, Example> hard = denoises
            ? new DenoisingDataset(Noisy with { Seed = 4 }, inputs, multiple, new(Noisy.Data, null, Work.Serial), new([], Work.Serial))
            {
                OnlyErratic = true,
            }.Draw
            : new MaskedPatches(Decimated, inputs, multiple, RawShot, stream: 4).Draw;
        return [.. Enumerable.Range(0, count).Select(i => i % 2 == 0 ? usual.Draw(i / 2, 0) : hard(i / 2, 0))];
    }

    private static Recipe Masked(params string[] masks) =>
        new()
        {
            Data = new DataSettings
            {
                Migrated = 0.3,
                Batch = 1,
                Masks = [.. masks.Select(mask => TraceMask.Parse(mask))],
            },
        };

    // Steep events in a quiet record, at times with spikes.
    private static Patch RawShot(SeededRandom random, int traces, int samples)
    {
        var shot = new Panel(1, traces, samples);
        double peak = random.LogUniform(0.04, 0.2);
        // In samples a trace. An event moves by a quarter of a period to a whole one, so that without every second trace it is aliased.
        double slowness = random.Sign() * random.Uniform(0.25, 1) / peak;
        var wavelet = new Wavelet(random, peak);
        for (int events = random.Between(1, 12); events > 0; events--)
        {
            double time = random.Uniform(-1, 2) * samples;
            double slope = slowness * random.Uniform(0.8, 1);
            double bend = 0.005 * random.Normal() * slope;
            float amplitude = random.Sign() * MathF.Exp(1.5f * random.Normal());
            for (int i = 0; i < traces; i++)
            {
                double x = i - traces / 2.0;
                wavelet.Add(shot[i], time + x * (slope + bend * x), amplitude);
            }
        }
        wavelet.Add(shot[random.Below(traces)], random.Below(samples), random.Chance(0.25) ? 10 : 0.01f);
        Imperfections.AddNoise(random, shot, random.LogUniform(0.02, 0.2));
        return Patch.Whole(shot);
    }
}
