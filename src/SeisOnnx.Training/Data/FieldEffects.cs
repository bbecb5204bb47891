using System.Numerics.Tensors;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Signal;

namespace SeisOnnx.Training.Data;

/// <summary>What a recorded streamer line has and a 2D acoustic model lacks. Each is approximate, and is given to some lines only.</summary>
internal static class FieldEffects
{
    /// <summary>Changes a line's shots and their primaries alike.</summary>
    public static void Apply(SeededRandom random, SurveySettings survey, Panel[] data, Panel[] primaries)
    {
        double period = 1 / (survey.PeakFrequency * survey.Interval);
        double feather = survey.Receivers.Towed && random.Chance(0.35) ? random.Uniform(-0.2, 0.2) * period : 0;
        double quality = random.Chance(0.4) ? random.LogUniform(60, 300) : 0;
        // A point source's waves fall faster by the root of time, and processors often gain a line by a power of it.
        double power = (random.Chance(0.4) ? -0.5 : 0) + (random.Chance(0.3) ? random.Uniform(0.5, 2) : 0);
        double uneven = random.Chance(0.35) ? random.Uniform(0.03, 0.2) : 0;
        double[] channels = [.. Enumerable.Range(0, data[0].Traces).Select(_ => Math.Exp(0.7 * uneven * random.Normal()))];
        float[] gain = [.. Enumerable.Range(0, survey.Samples).Select(t => (float)Math.Pow((t + period) / survey.Samples, power))];
        for (int shot = 0; shot < data.Length; shot++)
        {
            var multiples = Feathered(data[shot].Minus(primaries[shot]), feather * Math.Cos(shot / 15.0));
            double strength = Math.Exp(uneven * random.Normal());
            Panel Recorded(Panel record)
            {
                record = Attenuated(record, quality, survey.Earth.Water / 750 / survey.Interval);
                for (int trace = 0; trace < record.Count; trace++)
                {
                    TensorPrimitives.Multiply(record[trace], gain, record[trace]);
                    TensorPrimitives.Multiply(record[trace], (float)(strength * channels[trace]), record[trace]);
                }
                return record;
            }
            (data[shot], primaries[shot]) = (Recorded(multiples.Combine(1, primaries[shot], 1)), Recorded(primaries[shot].Copy()));
        }
    }

    // A cable that drifts aside over a dipping floor records the multiples a little early or late, the more so at its far end, which comes first.
    private static Panel Feathered(Panel multiples, double samples)
    {
        for (int trace = 0; trace < multiples.Count && samples != 0; trace++)
        {
            double far = 1 - (double)trace / multiples.Count;
            Resampling.Read(multiples[trace].ToArray(), 0, 1 + 2 * samples * far / multiples.Samples, multiples[trace]);
        }
        return multiples;
    }

    // The loss exp(-pi f t / Q) from the sea floor's time on, between three filtered copies.
    private static Panel Attenuated(Panel record, double quality, double floor)
    {
        const int Copies = 3;
        double hop = Math.Max(1, record.Samples - floor) / Copies;
        var result = record.Copy();
        for (int copy = 1; copy <= Copies && quality > 0; copy++)
        {
            var weaker = TraceFilter.Apply(record, frequency => Math.Exp(-Math.PI * frequency * copy * hop / quality));
            float[] share = [.. Enumerable.Range(0, record.Samples).Select(t => (float)Math.Clamp((t - floor) / hop - copy + 1, 0, 1))];
            for (int trace = 0; trace < record.Count; trace++)
            {
                TensorPrimitives.Lerp(result[trace], weaker[trace], share, result[trace]);
            }
        }
        return result;
    }
}
