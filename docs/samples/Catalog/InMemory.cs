using SeisOnnx;
using SeisOnnx.ML;

namespace Catalog;

/// <summary>A survey made of an app's own arrays, through a pipeline and back.</summary>
internal static class InMemory
{
    private const int Shots = 9;
    private const int Channels = 16;
    private const int Samples = 110;
    private const int DeadShot = 4;

    /// <summary>Restores a dead shot of a streamer line from the shots around it.</summary>
    public static void RestoreDeadShot()
    {
        int[] traces = [.. Enumerable.Range(0, Shots * Channels)];
        double[] sourceX = [.. traces.Select(trace => 1000 + 25.0 * (trace / Channels))];
        double[] receiverX = [.. traces.Select(trace => sourceX[trace] - 50 - 25 * (trace % Channels))];
        float[,] samples = Record(sourceX, receiverX);

        Survey survey = new SurveyArrays(samples, TimeSpan.FromMilliseconds(4))
        {
            Sources = [.. sourceX.Select(x => (x, 0.0))],
            Receivers = [.. receiverX.Select(x => (x, 0.0))],
            Dead = [.. traces.Select(trace => trace / Channels == DeadShot)],
        }.ToSurvey();
        ProcessedSurvey result = Pipeline.Interpolate().Apply(survey);
        float[,] restored = result.Survey.ToArrays().Samples;

        var pairs = samples.Cast<float>().Zip(restored.Cast<float>()).Skip(DeadShot * Channels * Samples).Take(Channels * Samples).ToList();
        double snr = 10 * Math.Log10(pairs.Sum(pair => Math.Pow(pair.First, 2)) / pairs.Sum(pair => Math.Pow(pair.First - pair.Second, 2)));
        Console.WriteLine($"{survey.Description}: {result.Processing.RestoredTraces} traces of a dead shot restored to {snr:F0} dB.");
    }

    // One flat reflector at 0.2 s under 2,000 m/s, with a 25 Hz Ricker wavelet.
    private static float[,] Record(double[] sourceX, double[] receiverX)
    {
        float[,] samples = new float[sourceX.Length, Samples];
        for (int trace = 0; trace < sourceX.Length; trace++)
        {
            double arrival = double.Hypot(0.2, (receiverX[trace] - sourceX[trace]) / 2000);
            for (int t = 0; t < Samples; t++)
            {
                double phase = Math.Pow(Math.PI * 25 * (0.004 * t - arrival), 2);
                samples[trace, t] = (float)((1 - 2 * phase) * Math.Exp(-phase));
            }
        }
        return samples;
    }
}
