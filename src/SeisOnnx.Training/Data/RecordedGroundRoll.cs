using System.Numerics.Tensors;
using SeisOnnx.Cleaning;
using SeisOnnx.Signal;

namespace SeisOnnx.Training.Data;

/// <summary>
/// Ground roll cut from raw land shots. Those hold reflections too, which a network must never learn to remove. So each trace is delayed in
/// proportion to its offset, until everything in the shot is as slow as a surface wave.
/// </summary>
internal sealed class RecordedGroundRoll
{
    // For arrays, which state neither. Near-surface shots then look like those of an ordinary land line.
    private const double AssumedIntervalSeconds = 0.004;
    private const double AssumedSpacingMetres = 25;

    // What comes before a wave of this velocity is first breaks, and is muted.
    private const double FastestMetresPerSecond = 1400;

    private readonly List<(Panel Band, double[] Offsets)> _shots = [];

    public RecordedGroundRoll(IEnumerable<string> paths, Work work)
    {
        foreach (string path in paths)
        {
            using var survey = Survey.Open(path, work: work with { Progress = null });
            survey.RequireLiveTraces();
            double interval = survey.SampleIntervalMicroseconds > 0 ? survey.SampleIntervalMicroseconds / 1e6 : AssumedIntervalSeconds;
            foreach (var window in Enumerable.Range(0, survey.Geometry.Grids.Count).Select(survey.Whole))
            {
                var block = survey.Read(window);
                int[] traces = survey.TracesOf(window);
                for (int line = 0; line < block.Lines; line++)
                {
                    var shot = block.Line(line);
                    Amplitudes.Normalize(shot, [.. Enumerable.Repeat(true, shot.Count)]);
                    int[] members = traces[(line * shot.Traces)..((line + 1) * shot.Traces)];
                    _shots.Add((LowBand.Of(shot, LowBand.Interval / interval), OffsetsOf(survey, members, shot)));
                }
            }
        }
    }

    public bool Any => _shots.Count > 0;

    /// <summary>A window of the low band with its offsets in metres and its start in seconds, or null if the shot that was drawn is too narrow.</summary>
    public (Panel Noise, double[] Offsets, double Start)? Cut(SeededRandom random, int traces, int samples)
    {
        var (band, all) = _shots[random.Below(_shots.Count)];
        if (band.Traces < traces)
        {
            return null;
        }
        int stride = band.Traces >= 2 * traces && random.Chance(0.3) ? 2 : 1;
        int span = (traces - 1) * stride + 1;
        int first = Math.Clamp(all.IndexOf(all.Min()) - random.Between(-span / 8, span + span / 8), 0, band.Traces - span);
        int[] chosen = [.. Enumerable.Range(0, traces).Select(i => first + i * stride)];
        double[] offsets = Array.ConvertAll(chosen, trace => all[trace]);
        double delayPerMetre = random.Uniform(0.35e-3, 0.9e-3);
        double spare = Math.Max(0, band.Samples - samples) * LowBand.Interval;
        double start = offsets.Min() * delayPerMetre + random.Uniform(0, spare);

        var noise = new Panel(1, traces, samples);
        for (int i = 0; i < traces; i++)
        {
            double recorded = start - offsets[i] * delayPerMetre;
            Resampling.Read(band[chosen[i]], recorded / LowBand.Interval, 1, noise[i]);
            for (int t = 0; t < samples; t++)
            {
                double afterFirstBreaks = recorded + t * LowBand.Interval - offsets[i] / FastestMetresPerSecond;
                noise[i][t] *= (float)Math.Clamp(afterFirstBreaks / 0.15, 0, 1);
            }
        }
        double highest = random.LogUniform(14, 45) * LowBand.Interval;
        noise = TraceFilter.Apply(noise, frequency => TraceFilter.LowPass(frequency, highest, 8));
        Even(noise, (float)random.Uniform(0, 0.5));
        return (noise, offsets, start);
    }

    private static double[] OffsetsOf(Survey survey, int[] members, Panel shot)
    {
        if (survey.File.Layout.HeaderBytes > 0)
        {
            double[] stated = Array.ConvertAll(members, trace => trace < 0 ? 0 : survey.Table.Stations[trace].Offset.Magnitude);
            if (stated.Max() > stated.Min())
            {
                return stated;
            }
        }
        int source = Enumerable.Range(0, shot.Traces).MaxBy(trace => TensorPrimitives.Norm(shot[trace]));
        return [.. Enumerable.Range(0, shot.Traces).Select(trace => AssumedSpacingMetres * Math.Abs(trace - source))];
    }

    // Otherwise the few traces beside the source would hold nearly all of an example's noise.
    private static void Even(Panel noise, float power)
    {
        float[] level = Envelope.Rms([noise], null, traces: 2, samples: 60).Values;
        TensorPrimitives.Add(level, 1e-3f * TensorPrimitives.Max<float>(level) + 1e-12f, level);
        TensorPrimitives.Pow(level, power, level);
        TensorPrimitives.Divide(noise.Values, level, noise.Values);
    }
}
