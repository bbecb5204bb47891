using System.Numerics.Tensors;
using SeisOnnx.Signal;
using SeisOnnx.Synthetic;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A recipe's mix of field and synthetic patches. Field data is scarce, so it is stretched, sheared, decimated, gained and mixed.</summary>
internal sealed class TrainingData
{
    private readonly DataSettings _settings;
    private readonly FieldData? _training;
    private readonly FieldData? _validation;

    public TrainingData(DataSettings settings, DataFolder? folder, Work work)
    {
        _settings = settings;
        if (folder is null)
        {
            return;
        }
        var apart = folder.Files.ToLookup(file => settings.Validation.Contains(Path.GetFileName(file)));
        _training = new FieldData(folder, apart[false], work);
        _validation = new FieldData(folder, apart[true], work) is { Grids.Count: > 0 } kept ? kept : null;
        if (_training.Grids.Count == 0)
        {
            throw new InputException(
                $"The data folder {folder.Path} has nothing to train on. Add SEG-Y, SU or NumPy files, beyond those kept for validation."
            );
        }
    }

    public string Description =>
        (
            _training is null
                ? "synthetic data alone, as no data folder is given"
                : $"{_training.Grids.Sum(grid => (long)grid.Panel.Values.Length):N0} field samples and {100 * _settings.Synthetic:0.#}% synthetic patches"
        )
        + (
            _validation is null
                ? "; validating on other synthetic patches"
                : $"; validating on {_validation.Grids.Count} sections or gathers held out"
        );

    /// <summary>A patch for interpolation, which may have noise of its own.</summary>
    public Patch Training(SeededRandom random, int traces, int samples)
    {
        if (_settings is { Migrated: > 0, Augment: true } && random.Chance(_settings.Migrated))
        {
            return Migrated(random, traces, samples);
        }
        if (_training is null || random.Chance(_settings.Synthetic))
        {
            return Synthetic(random, traces, samples);
        }
        if (!_settings.Augment)
        {
            return Gained(_training.Cut(random, traces, samples), 1);
        }
        var patch = Distorted(_training, random, traces, samples);
        if (
            random.Chance(0.15)
            && Distorted(_training, random, traces, samples) is var other
            && other.Line.Values.Length == patch.Line.Values.Length
            && !other.Recorded.Contains(false)
        )
        {
            float share = (float)random.LogUniform(0.15, 1) * Imperfections.Rms(patch.Line) / (Imperfections.Rms(other.Line) + 1e-9f);
            TensorPrimitives.MultiplyAdd(other.Line.Values, share, patch.Line.Values, patch.Line.Values);
        }
        if (random.Chance(0.2) && !patch.Recorded.Contains(false))
        {
            Smooth(random, patch.Line);
        }
        Roughen(random, patch.Line, noisy: 0.12, loudest: 0.8);
        return patch;
    }

    /// <summary>A patch to which nothing was added: field data as it is, but distorted, or synthetic data without noise.</summary>
    public Patch Clean(SeededRandom random, int traces, int samples)
    {
        if (_training is not null && !random.Chance(_settings.Synthetic))
        {
            return _settings.Augment ? Distorted(_training, random, traces, samples) : Gained(_training.Cut(random, traces, samples), 1);
        }
        var line = random.Chance(0.7)
            ? SyntheticImage.Create(random, 1, traces, samples)
            : SyntheticGather.Create(random, traces, samples, random.Below(700));
        if (random.Chance(0.08))
        {
            Imperfections.Mute(random, line);
        }
        return Patch.Whole(line);
    }

    /// <summary>A patch of the field data to which nothing was added, or null if there is no field data.</summary>
    public Patch? Field(SeededRandom random, int traces, int samples) =>
        _training is null ? null
        : _settings.Augment ? Distorted(_training, random, traces, samples)
        : Gained(_training.Cut(random, traces, samples), 1);

    /// <summary>A block of a cube, from the field if there is one.</summary>
    public Panel CleanBlock(SeededRandom random, int side, int samples, double fromField = 0.5)
    {
        if (random.Chance(fromField) && _training?.CutBlock(random, side, samples) is { } block)
        {
            return block;
        }
        var cube = SyntheticImage.Create(random, side, side, samples);
        if (random.Chance(0.6))
        {
            // Field cubes are scarce, so synthetic ones get the texture that migration leaves.
            Imperfections.AddNoise(random, cube, random.LogUniform(0.15, 1.2));
            Imperfections.Mix(cube, (float)random.Uniform(0.1, 0.25), random.Between(1, 3));
        }
        return cube;
    }

    /// <summary>A block for interpolation, which may have noise of its own.</summary>
    public Panel TrainingBlock(SeededRandom random, int side, int samples)
    {
        var block = CleanBlock(random, side, samples, fromField: 0.35);
        if (random.Chance(0.4))
        {
            Imperfections.AddNoise(random, block, random.LogUniform(0.02, 0.6), erratic: random.Chance(0.15));
        }
        return block;
    }

    public Patch Validation(SeededRandom random, int traces, int samples) =>
        _validation is null ? Synthetic(random, traces, samples) : Gained(_validation.Cut(random, traces, samples), 0.5);

    // With every second trace gone, such data looks like white noise, and yet a spline restores it. Only its share among the examples tells a network so.
    private Patch Migrated(SeededRandom random, int traces, int samples)
    {
        if (_training is not null && (random.Chance(0.6) || _settings.Synthetic == 0))
        {
            var cut = Distorted(_training, random, traces, samples, decimated: 0);
            if (random.Chance(0.35) && !cut.Recorded.Contains(false))
            {
                Imperfections.CutWavenumbers(cut.Line, random.Uniform(0.2, 0.36));
            }
            return cut;
        }
        var line = SyntheticImage.Create(random, 1, traces, samples);
        Imperfections.AddNoise(random, line, random.LogUniform(0.2, 4));
        Smooth(random, line);
        Roughen(random, line, noisy: 0.3, loudest: 0.15);
        return Patch.Whole(line);
    }

    public static Patch Distorted(FieldData data, SeededRandom random, int traces, int samples, double decimated = 0.15)
    {
        double stretch = random.Chance(0.7) ? random.LogUniform(0.6, 1.7) : 1,
            dip = random.Chance(0.6) ? random.Normal() * random.LogUniform(0.2, 1.5) : 0;
        double curvature = random.Chance(0.3) ? random.Normal() * 0.008 : 0;
        var patch = data.Cut(random, traces, samples, stretch, dip, curvature, random.Chance(decimated) ? random.Between(2, 3) : 1);
        if (random.Chance(0.25))
        {
            patch.Line.Values.AsSpan().Reverse();
            patch.Recorded.AsSpan().Reverse();
        }
        return random.Chance(0.4) ? Gained(patch, random.Uniform(0.4, 1), random.Chance(0.5) ? 1 : 12) : patch;
    }

    // Automatic gain control, to the given power: raw shot records span orders of magnitude.
    private static Patch Gained(Patch patch, double power, int traces = 24)
    {
        float[] gain = Envelope.Rms([patch.Line], patch.Recorded, traces, samples: 80).Values;
        TensorPrimitives.Add(gain, 1e-3f * Imperfections.Rms(patch.Line) + 1e-9f, gain);
        if (power != 1)
        {
            // Pow is not vectorised, and these are.
            TensorPrimitives.Log<float>(gain, gain);
            TensorPrimitives.Multiply(gain, (float)power, gain);
            TensorPrimitives.Exp<float>(gain, gain);
        }
        TensorPrimitives.Divide(patch.Line.Values, gain, patch.Line.Values);
        return patch;
    }

    public static Patch Synthetic(SeededRandom random, int traces, int samples)
    {
        bool image = random.Chance(0.6);
        var line = image
            ? SyntheticImage.Create(random, 1, traces, samples)
            : SyntheticGather.Create(random, traces, samples, random.Below(700));
        if (random.Chance(0.5))
        {
            line = line.Take([.. Enumerable.Range(0, traces).Reverse()]);
        }
        bool migrated = image && random.Chance(0.45);
        if (migrated)
        {
            Imperfections.AddNoise(random, line, random.LogUniform(0.05, 1));
            Smooth(random, line);
        }
        Roughen(random, line, noisy: migrated ? 0.4 : 0.8, loudest: migrated ? 0.15 : 0.8);
        return Patch.Whole(line);
    }

    private static void Smooth(SeededRandom random, Panel line)
    {
        if (random.Chance(0.5))
        {
            Imperfections.CutWavenumbers(line, random.Uniform(0.15, 0.38));
        }
        else
        {
            Imperfections.Mix(line, (float)random.Uniform(0.1, 0.25), random.Between(1, 2));
        }
    }

    private static void Roughen(SeededRandom random, Panel line, double noisy, double loudest)
    {
        if (random.Chance(noisy / 4))
        {
            Imperfections.Jitter(random, line, (float)random.LogUniform(0.02, 0.3), (float)random.LogUniform(0.03, 0.6));
        }
        if (random.Chance(noisy))
        {
            Imperfections.AddNoise(random, line, random.LogUniform(0.02, loudest), erratic: random.Chance(0.25));
        }
        if (random.Chance(0.08))
        {
            Imperfections.Mute(random, line);
        }
    }
}
