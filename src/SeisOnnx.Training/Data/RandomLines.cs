using SeisOnnx.Modelling.Surveys;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>Modelled marine lines that differ in water depth, geology, wavelet, spacing, layout, ghosts, noise and <see cref="FieldEffects"/>, with their true primaries.</summary>
internal static class RandomLines
{
    private const int ShotsKept = 32;

    public static MultipleExamples Examples(Recipe recipe, string name, InputScheme inputs, Work work)
    {
        var (folded, flat) = (recipe.Data.Earths, recipe.Data.FlatEarths);
        var (lines, meter) = (new MultipleExample[folded + flat][], work.Start("Modelling", folded + flat, "lines"));
        work.For(lines.Length, i =>
        {
            var quiet = Work.Serial with { Cancellation = work.Cancellation };
            lines[i] = i < folded ? Folded(i, name, inputs, quiet) : Flat(i - folded, inputs, quiet);
            meter.Advance(1);
        });
        MultipleExample[][] apart = [.. lines[..Math.Max(1, folded / 8)], .. lines[folded..(folded + flat / 8)]];
        var shuffle = new SeededRandom(0);
        return new(
            [.. lines.Except(apart).SelectMany(line => line)],
            [.. apart.SelectMany(line => line).OrderBy(_ => shuffle.Uniform())],
            $"{lines.Length - apart.Length:N0} modelled marine lines with their true primaries; validating on {apart.Length:N0} others"
        );
    }

    // Each line is recorded twice over, and one in four times over an earth that has no multiples to remove.
    private static MultipleExample[] Folded(int seed, string name, InputScheme inputs, Work work)
    {
        var random = new SeededRandom(6, seed);
        var survey = Draw(random, seed);
        int[] all = [.. Enumerable.Range(0, survey.Sources.Count)];
        Panel[] data = ShotCache.Get(survey, all, name, work),
            primaries = ShotCache.Get(survey with { Surface = Surface.Ghosts }, all, name, work);
        return
        [
            .. Enumerable
                .Range(0, 2)
                .SelectMany(take => Record(random, survey, take == 1 && seed % 4 == 3 ? primaries : data, primaries, inputs, work)),
        ];
    }

    private static MultipleExample[] Flat(int seed, InputScheme inputs, Work work)
    {
        var random = new SeededRandom(7, seed);
        var survey = Draw(random, seed);
        var (data, primaries) = FlatLayers.Shoot(random, survey);
        return Record(random, survey, data, primaries, inputs, work)[..(ShotsKept / 2)];
    }

    private static SurveySettings Draw(SeededRandom random, int seed)
    {
        // Lengths go by the wavelength in water, which the grid follows, so every line costs about the same.
        double peak = random.LogUniform(12, 30),
            wavelength = 1500 / peak,
            spacing = Math.Round(wavelength * random.LogUniform(0.1, 0.24), 1),
            water = wavelength * random.LogUniform(0.8, 7),
            interval = Math.Round(random.Uniform(0.055, 0.1) / peak, 4);
        bool towed = seed % 3 != 0;
        int channels = random.Between(56, 96),
            every = towed ? random.Between(1, 3) : 1,
            shots = towed ? random.Between(44, 60) : channels = Math.Min(channels, 80);
        double gap = towed ? spacing * random.Uniform(2, 10) : 0,
            edge = 2 * wavelength,
            start = edge + (towed ? gap + channels * spacing : 0),
            duration = Math.Max(26 / peak, 4.5 * water / 750);
        return new SurveySettings
        {
            Earth = new()
            {
                Seed = 1000 + seed,
                Spacing = Math.Floor(10 * wavelength / 7.5) / 10,
                Width = start + shots * every * spacing + edge,
                Depth = water + wavelength * random.Uniform(9, 14),
                Water = water,
                Velocities = [random.Uniform(1560, 2000), random.Uniform(2300, 3200)],
                Layers = (int)random.LogUniform(5, 60),
                Contrast = random.Uniform(0.05, 0.2),
                Folds = wavelength * random.LogUniform(0.1, 1.2),
                Thrusts = random.Chance(0.3) ? random.Between(1, 2) : 0,
                Salt = random.Chance(0.12) ? 1 : 0,
            },
            Surface = Surface.Free,
            PeakFrequency = peak,
            StepsPerPeriod = 30,
            Sources = new()
            {
                X = new()
                {
                    First = start,
                    Step = every * spacing,
                    Count = shots,
                },
                Depth = wavelength * random.Uniform(0.05, 0.2),
            },
            Receivers = new()
            {
                X = new()
                {
                    First = towed ? -gap - (channels - 1) * spacing : start,
                    Step = spacing,
                    Count = channels,
                },
                Depth = wavelength * random.Uniform(0.05, 0.28),
                Towed = towed,
            },
            Interval = interval,
            Samples = (int)(duration / interval),
        };
    }

    // Another wavelet, and noise, which stays in the primaries: demultiple is not asked to remove it.
    private static MultipleExample[] Record(
        SeededRandom random,
        SurveySettings survey,
        Panel[] data,
        Panel[] primaries,
        InputScheme inputs,
        Work work
    )
    {
        bool plain = data == primaries;
        double peak = survey.PeakFrequency * survey.Interval,
            tilt = random.Uniform(-1.5, 0.5),
            phase = random.Chance(0.5) ? 0 : random.Uniform(-Math.PI, Math.PI),
            delay = random.Chance(0.5) ? 0 : random.Uniform(0, 1.3) / peak,
            level = random.Chance(0.3) ? 0 : random.LogUniform(0.005, 0.15);
        Panel Reshaped(Panel shot)
        {
            var shaped = TraceFilter.Apply(shot, frequency => Math.Pow(0.2 + frequency / peak, tilt));
            shaped.Combine((float)Math.Cos(phase), TraceFilter.Quadrature(shaped), (float)Math.Sin(phase));
            for (int trace = 0; trace < shot.Count; trace++)
            {
                Resampling.Read(shaped[trace].ToArray(), -delay, 1, shaped[trace]);
            }
            return shaped;
        }
        (data, primaries) = (Array.ConvertAll(data, Reshaped), Array.ConvertAll(primaries, Reshaped));
        FieldEffects.Apply(random, survey, data, primaries);
        Panel[] reflections = Array.ConvertAll(primaries, shot => shot.Copy());
        MultipleExamples.MuteDirectWave(MultipleExamples.Line(survey, data), reflections);
        var (kind, colour) = (random.Pick([NoiseKind.White, NoiseKind.Coloured]), random.Below(int.MaxValue));
        for (int shot = 0; shot < data.Length; shot++)
        {
            var noise = AddedNoise.For(new SeededRandom(colour, shot), reflections[shot], kind, level);
            (data[shot], primaries[shot]) = (data[shot].Combine(1, noise, 1), primaries[shot].Combine(1, noise, 1));
        }
        var line = MultipleExamples.Line(survey, data);
        var guides = MultipleExamples.Guides(line, inputs, work);
        // In use the direct wave is there, with no multiples predicted under it, so muting it changes little but the scores.
        MultipleExamples.MuteDirectWave(line, data, primaries, inputs.Guide == Guide.Multiples ? [.. guides!] : []);
        string layout =
            plain ? "no multiples"
            : survey.Receivers.Towed ? "towed"
            : "fixed spread";
        MultipleExample Shot(int i)
        {
            var example = new MultipleExample(data[i], guides[i], primaries[i], line.Shots[i].Live) { Case = layout };
            if (plain || inputs.Guide != Guide.Multiples || random.Chance(0.55))
            {
                return example;
            }
            // These lines are short, so SRME is never as good on them as on a long, well sampled one. The network must learn to leave that alone.
            float error = (float)random.LogUniform(0.05, 0.6);
            return example with { Guide = guides[i]!.Combine(error, data[i].Minus(primaries[i]), 1 - error), Case = "SRME made better" };
        }
        return [.. Enumerable.Range(0, data.Length).OrderBy(_ => random.Uniform()).Take(ShotsKept).Select(Shot)];
    }
}
