using System.Numerics.Tensors;
using SeisOnnx.Metrics;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Numerics;
using SeisOnnx.Pairs;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>A bounded sample of the pairs, from which the numbers of the input scheme are found.</summary>
internal sealed class PairSample
{
    private const long Samples = 1_000_000;
    private const int GainKnots = 17,
        MostProfiles = 64;

    private readonly PairFiles _files;
    private readonly Work _work;

    public PairSample(PairFiles files, Work work)
    {
        _files = files;
        _work = work;
        Training = Read(PairSplit.Sample(files.Split!.Training, Samples));
        HeldOut = Read(PairSplit.Sample(files.Split.HeldOut, Samples / 2));
        if (Training.Length == 0 || HeldOut.Length == 0)
        {
            throw new InputException(
                $"{files.Target!.Path} has no samples at the times of {files.Input.Path}. Check their delays (byte 109) and lengths."
            );
        }
    }

    public PairLine[] Training { get; }

    public PairLine[] HeldOut { get; }

    public bool HasOffsets => Training.Any(line => line.Recording.Offsets!.Distinct().Skip(2).Any());

    /// <summary>The whole scheme of a recipe.</summary>
    public PairedInputs Inputs(PairSettings settings)
    {
        var variants = PairLine.Variants(settings.Symmetries).ToArray();
        // A filter that had learnt the examples' dips would mislead the network on the changed ones.
        var some = Subsample.Evenly(Training, Math.Max(2, Training.Length / variants.Length));
        var inputs = Filter(settings, [.. some.SelectMany(line => variants.Select(line.Changed))]);
        var fit = Recovery.Sum(MatchingFit.Score(inputs, Training, line => inputs.Scale(line.Recording).ResultLevel, _work));
        double known = Training.Sum(line => TensorPrimitives.Sum<float>(line.Known.Values));
        var survey = _files.Input;
        var profiles = Subsample
            .Evenly([.. _files.Split!.Training, .. _files.Split.HeldOut], MostProfiles)
            .Select(place => _files.Read(place, 0).Recording)
            .Select(line => DataProfile.Of(line.Data, line.Live, line.GainPower))
            .OfType<DataProfile>()
            .ToArray();
        float farthest = Training.Max(line => line.Recording.Offsets!.Max());
        if (settings.Offset && farthest == 0)
        {
            throw new InputException($"{survey.Path} has neither offsets (byte 37) nor coordinates. Set data.pairs.offset to false.");
        }
        return inputs with
        {
            Unit = (float)Math.Max(1e-4, Math.Sqrt(fit.ErrorEnergy / known)),
            Time = settings.Time,
            FarthestOffset = settings.Offset ? farthest : 0,
            LinesAside = survey.Geometry.Grids.Any(grid => grid.IsCube) ? settings.LinesAside : 0,
            Content = _files.Content,
            Familiar =
                profiles.Length == 0
                    ? null
                    : FamiliarData.Of(
                        profiles,
                        survey.SampleIntervalMicroseconds,
                        survey.StartTime(survey.Whole(0) with { Samples = default })
                    ),
        };
    }

    /// <summary>The scaling of a recipe, and the filter that some of the lines give under it, with their traces evened by a level or else by their truth.</summary>
    public PairedInputs Filter(PairSettings settings, IReadOnlyList<PairLine> lines, Func<PairLine, Panel>? level = null)
    {
        var inputs = new PairedInputs
        {
            OwnSamples = settings.OwnLevel,
            Levelled = settings.Gain == TargetGain.Levelled,
            Samples = _files.Split!.Training.Max(place => place.Window.Samples.End),
        };
        inputs = WithSecond(inputs with { Gains = Gains(inputs, settings.Gain == TargetGain.ByTime ? GainKnots : 1) });
        return MatchingFit.Fit(inputs, lines, level ?? (line => line.Truth), withBias: !_files.TargetIsWaves, _work);
    }

    private PairLine[] Read(PairPlace[] places)
    {
        var lines = new PairLine[places.Length];
        _work.For(places.Length, i => lines[i] = _files.Read(places[i], 0));
        return Array.FindAll(lines, line => line.TaughtTraces.Any());
    }

    private PairedInputs WithSecond(PairedInputs inputs)
    {
        if (_files.Second == SecondInput.None)
        {
            return inputs;
        }
        bool waves = _files.Second == SecondInput.Waves;
        float centre = waves ? 0 : (float)Training.Average(line => line.Recording.Guide!.Values.Average(value => (double)value));
        double Spread(PairLine line) =>
            Statistics.Rms(Array.ConvertAll(line.Recording.Guide!.Values, value => value - centre))
            / (waves ? Math.ScaleB(Statistics.Rms(line.Recording.Data.Values), line.Recording.GainPower) : 1);
        float size = (float)Math.Sqrt(Training.Average(line => Math.Pow(Spread(line), 2)));
        return inputs with { Second = _files.Second, SecondCentre = centre, SecondSize = float.IsNormal(size) ? size : 1 };
    }

    // The target's RMS over the input's, or over one if it is levelled, around each knot. A knot without examples takes the nearest one's.
    private float[] Gains(PairedInputs inputs, int knots)
    {
        double[] squares = new double[knots];
        double[] counts = new double[knots];
        foreach (var line in Training)
        {
            var level = inputs.Levelled ? inputs.Scale(line.Recording).ResultLevel : line.Recording.Data;
            var evening = line.Evening(level);
            for (int i = 0; i < level.Values.Length; i++)
            {
                int knot = (int)
                    Math.Clamp(
                        Math.Round((double)(line.Recording.FirstSample + i % level.Samples) / inputs.Samples * (knots - 1)),
                        0,
                        knots - 1
                    );
                squares[knot] += Math.Pow(line.Truth.Values[i] * evening.Values[i], 2);
                counts[knot] += Math.Pow(level.Values[i] * evening.Values[i], 2);
            }
        }
        int[] known = [.. Enumerable.Range(0, knots).Where(knot => squares[knot] > 0 && counts[knot] > 0)];
        return known.Length == 0
            ? [1]
            :
            [
                .. Enumerable
                    .Range(0, knots)
                    .Select(knot => known.MinBy(near => Math.Abs(near - knot)))
                    .Select(near => (float)Math.Sqrt(squares[near] / counts[near])),
            ];
    }
}
