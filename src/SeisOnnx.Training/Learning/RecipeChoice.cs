using SeisOnnx.Geometry;
using SeisOnnx.Metrics;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Pairs;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training;

/// <summary>Writes the recipe for some pairs. A matching filter stands in for the network in most choices, as it is fitted in a moment.</summary>
internal static class RecipeChoice
{
    // What a less plain choice must gain on the examples that are held out. A filter gains a little from any freedom, which a network would not.
    private const double LevelDb = 1.5,
        GainDb = 3,
        CoordinateDb = 0.3;

    // After the first of these numbers of passes over the examples, a network starts to learn them by heart. The second ends the run.
    private const int UsefulPasses = 400,
        MostPasses = 1500;

    private const double Rate = 0.004;

    private const int PatchSamples = 128,
        WidestPatch = 64,
        BatchSamples = 49_152;

    private static readonly int[] OwnLevels = [16, 32, 64, 128];

    // The largest network is taken for which there are so many steps and samples.
    private static readonly (int[] Channels, double Steps, double Samples)[] Sizes =
    [
        ([16, 32, 32], 0, 0),
        ([32, 48, 64], 1500, 1e5),
        ([48, 96, 128], 40_000, 5e6),
        ([64, 128, 192], 200_000, 5e7),
    ];

    // Of the middle size, on one core of a recent processor.
    private const double StepsPerCoreMinute = 900;

    /// <summary>The recipe with which a survey's complete gathers teach the default interpolator its own decimation.</summary>
    public static Recipe OfCompleteGathers(PairSettings files, LearnOptions options) =>
        Budgeted(options, int.MaxValue) with
        {
            Network = new() { From = ModelTask.Interpolate.Name() },
            Data = new()
            {
                Pairs = files,
                Batch = 6,
                ValidationExamples = 64,
            },
            Optimiser = new()
            {
                Kind = OptimiserKind.Muon,
                Rate = 5e-4,
                WeightDecay = 0.05,
                Warmup = 20,
                DecayFrom = 0.2,
            },
        };

    /// <summary>The recipe for a process, as yet without symmetries.</summary>
    public static Recipe Of(PairSettings named, PairFiles files, PairSample sample, LearnOptions options, Work work)
    {
        var pairs = WithCoordinates(Scaling(named, files, sample, work), sample, work) with
        {
            LinesAside = files.Input.Geometry.Grids.Any(grid => grid.IsCube) ? PairWindows.MostLinesAside : 0,
        };
        double samples = files.Split!.Training.Sum(place => place.Samples);
        int traces = Math.Clamp(Extent.RoundUp(files.Split.Training.Max(place => place.Window.Traces.Count), 8), 16, WidestPatch);
        double steps = StepsAllowed(options, work);
        // The weights then forget in about the time that is useful.
        double decay = Math.Round(Math.Clamp(1.5 / (Rate * Math.Min(steps, StepsOfUse(files))), 0.01, 0.4), 2);
        int[] channels = Sizes.Last(size => steps >= size.Steps && samples >= size.Samples).Channels;
        return Budgeted(options, Math.Max(1000, MostPasses * samples / BatchSamples)) with
        {
            Network = new()
            {
                Kind = files.TargetIsWaves ? Architecture.OddUnet : Architecture.GluUnet,
                Inputs = InputScheme.Of(new PairedInputs()).Name,
                Channels = files.TargetIsWaves ? channels : [.. channels.Select(width => Extent.RoundUp(width / 2, 16))],
                // A block of the finest level costs twice what a coarser one does, in training and in use.
                Blocks = [0, 1, 2],
                UpBlocks = [1, 1],
            },
            Data = new()
            {
                Pairs = pairs,
                Traces = [traces],
                Samples = PatchSamples,
                Batch = Extent.RoundUp(BatchSamples / (traces * PatchSamples), 2),
            },
            Objective = new() { Loss = Loss.Mse },
            Optimiser = new()
            {
                Kind = OptimiserKind.Muon,
                Rate = Rate,
                WeightDecay = decay,
                Warmup = 20,
                DecayFrom = 0.2,
            },
        };
    }

    /// <summary>About how many steps there is time for. Beyond eight cores, each has less than one patch of a batch.</summary>
    public static double StepsAllowed(LearnOptions options, Work work) =>
        options.Steps ?? options.Duration.TotalMinutes * Math.Min(work.Threads, 8) * StepsPerCoreMinute;

    /// <summary>About how many steps the examples are good for, as they are.</summary>
    public static double StepsOfUse(PairFiles files) =>
        (double)UsefulPasses * files.Split!.Training.Sum(place => place.Samples) / BatchSamples;

    private static Recipe Budgeted(LearnOptions options, double mostSteps)
    {
        const int Most = 1_000_000_000;
        return new()
        {
            Steps = options.Steps ?? (int)Math.Min(Most, mostSteps),
            Minutes = options.Steps is null ? options.Duration.TotalMinutes : null,
            CheckpointEvery = 2000,
            KeepBest = true,
        };
    }

    private static Recovery Score(PairedInputs filter, IReadOnlyList<PairLine> lines, Work work) =>
        Recovery.Sum(MatchingFit.Score(filter, lines, line => line.Truth, work));

    private static PairSettings Scaling(PairSettings named, PairFiles files, PairSample sample, Work work)
    {
        double Merit(PairSettings choice) =>
            Math.Min(60, Score(sample.Filter(choice, sample.Training), sample.HeldOut, work).SnrDb)
            - (choice.OwnLevel > 0 ? LevelDb : 0)
            - (choice.Gain == TargetGain.Constant || !files.TargetIsWaves ? 0 : GainDb);
        var merits = new Dictionary<PairSettings, double>();
        PairSettings Best(IEnumerable<PairSettings> choices) =>
            choices.MaxBy(choice => merits.TryGetValue(choice, out double known) ? known : merits[choice] = Merit(choice))!;
        IEnumerable<PairSettings> Levels(TargetGain gain) =>
            OwnLevels.Prepend(0).Skip(gain == TargetGain.Levelled ? 1 : 0).Select(level => named with { OwnLevel = level, Gain = gain });
        var constant = Best(Levels(TargetGain.Constant));
        var best = Best([
            constant,
            named with
            {
                Gain = TargetGain.ByTime,
            },
            constant with
            {
                Gain = TargetGain.ByTime,
            },
            named with
            {
                Gain = TargetGain.Levelled,
                OwnLevel = 32,
            },
        ]);
        return best.Gain == TargetGain.Constant ? best : Best(Levels(best.Gain));
    }

    // A coordinate helps if a filter for each half of its range does better than one for both.
    private static PairSettings WithCoordinates(PairSettings pairs, PairSample sample, Work work)
    {
        var whole = sample.Filter(pairs, sample.Training);
        bool Helps(Func<PairLine, int, int, bool> isInFirst)
        {
            (double Apart, double Together) Errors(bool first)
            {
                PairLine[] Half(PairLine[] lines) =>
                    Array.ConvertAll(lines, line => line.Only((trace, t) => isInFirst(line, trace, t) == first));
                var heldOut = Half(sample.HeldOut);
                return (
                    Score(sample.Filter(pairs, Half(sample.Training)), heldOut, work).ErrorEnergy,
                    Score(whole, heldOut, work).ErrorEnergy
                );
            }
            var (one, other) = (Errors(true), Errors(false));
            double together = one.Together + other.Together;
            return 10 * Math.Log10(together / (one.Apart + other.Apart)) > CoordinateDb && Score(whole, sample.HeldOut, work).SnrDb < 60;
        }
        float middle = Numerics.Statistics.Median(sample.Training.SelectMany(line => line.Recording.Offsets!));
        return pairs with
        {
            Time = Helps((line, _, t) => 2 * (line.Recording.FirstSample + t) < whole.Samples),
            Offset = sample.HasOffsets && Helps((line, trace, _) => line.Recording.Offsets![trace] < middle),
        };
    }
}
