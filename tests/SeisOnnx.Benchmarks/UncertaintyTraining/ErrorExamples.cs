using SeisOnnx.Geometry;
using SeisOnnx.Masks;
using SeisOnnx.ML;
using SeisOnnx.ML.Devices;
using SeisOnnx.ML.Pipelines;
using SeisOnnx.Signal;
using SeisOnnx.Training.Data;
using SeisOnnx.Training.Recipes;
using SeisOnnx.Uncertainty;

namespace SeisOnnx.Benchmarks.UncertaintyTraining;

/// <summary>Removes traces from patches, restores them as the tool does, and pairs the features of some cells with the errors that they had.</summary>
internal sealed class ErrorExamples
{
    /// <summary>The values of one example: its features, and then its mean absolute error over its level.</summary>
    public const int Width = ErrorFeatures.Count + 1;

    private const int CellsOfPatch = 250;
    private const int Samples = 160;

    // Shares of the patches. Raw ones are neither gained nor distorted, as users' shots are not.
    private const double Cubes = 0.17;
    private const double Raw = 0.4;
    private const double DeadEnds = 0.08;

    private static readonly string[] Masks =
    [
        .. "random:0.05 random:0.2 random:0.35 random:0.5 random:0.5 random:0.5 random:0.65 random:0.85".Split(' '),
        .. "regular:2 regular:2 regular:2 regular:2 regular:3 decimate:3 decimate:4".Split(' '),
        .. "gaps:3:12 gaps:5:20 gaps:7:30 gaps:9:30 gaps:12:36 gaps:20:46 square:0.15 square:0.45".Split(' '),
    ];

    private readonly TrainingData _mixed;
    private readonly FieldData _raw;

    public ErrorExamples(DataFolder folder)
    {
        _mixed = new(new DataSettings { Synthetic = 0.2, Migrated = 0.17 }, folder, Work.Serial);
        _raw = new(folder, folder.Files, Work.Serial);
    }

    /// <summary>The examples of some patches, one after another.</summary>
    /// <param name="method">A shipped pipeline.</param>
    /// <param name="patches">How many.</param>
    /// <param name="seed">Chooses them.</param>
    public float[] Of(string method, int patches, int seed)
    {
        var drawn = new (Panel Truth, bool[] Recorded, bool[] Live)[patches];
        float[][] examples = new float[patches][];
        using var chain = FittedChain.Create(Pipeline.Load(method).OnlyPass, Device.Cpu, patches, 1 << 16, new Work { Threads = 1 });
        SurveyPanel Row(int i)
        {
            var (truth, _, live) = drawn[i] = Draw(new SeededRandom(seed, i));
            return new()
            {
                Samples = truth.Keep(live).Values,
                Shape = truth.Shape,
                States = SeismicPanel.Encode(Array.ConvertAll(live, known => known ? TraceState.Live : TraceState.Missing)),
            };
        }
        chain.Run(patches, Row, (i, row) =>
        {
            examples[i] = Sample(drawn[i].Truth, drawn[i].Recorded, drawn[i].Live, row.Panel.ToPanel(), new SeededRandom(seed, i, 1));
            drawn[i] = default;
        });
        return [.. examples.SelectMany(patch => patch)];
    }

    // Muted samples are left out.
    private static float[] Sample(Panel truth, bool[] recorded, bool[] live, Panel result, SeededRandom random)
    {
        bool[] restored = Array.ConvertAll(live, known => !known);
        int[] hidden = [.. Enumerable.Range(0, truth.Count).Where(trace => recorded[trace] && restored[trace])];
        var features = new ErrorFeatures(result, live, restored, restored, Work.Serial);
        var clues = new Panel(1, ErrorFeatures.Count, features.Cells);
        float[] logLevel = new float[features.Cells];
        List<float> examples = [];
        const int CellsOfTrace = 10;
        for (int traces = 0; traces < CellsOfPatch / CellsOfTrace; traces++)
        {
            int trace = random.Pick(hidden);
            features.Read(trace, clues, logLevel);
            for (int cells = 0; cells < CellsOfTrace; cells++)
            {
                int cell = random.Below(truth.Samples / Powers.Cell);
                int[] times = [.. Enumerable.Range(cell * Powers.Cell, Powers.Cell)];
                if (times.All(t => Math.Abs(truth[trace][t]) > 1e-7f))
                {
                    examples.AddRange(Enumerable.Range(0, ErrorFeatures.Count).Select(row => clues[row][cell]));
                    examples.Add(times.Average(t => Math.Abs(truth[trace][t] - result[trace][t])) / MathF.Exp(logLevel[cell]));
                }
            }
        }
        return [.. examples];
    }

    private (Panel Truth, bool[] Recorded, bool[] Live) Draw(SeededRandom random)
    {
        while (true)
        {
            int traces = random.Pick([48, 64, 64, 96]);
            var (truth, recorded) =
                random.Chance(Cubes) ? Patch.Whole(_mixed.TrainingBlock(random, side: 20, samples: 40))
                : random.Chance(Raw) ? _raw.Cut(random, traces, Samples)
                : _mixed.Training(random, traces, Samples);
            // Scattered holes are where a cube differs most from a line.
            string mask = random.Pick(truth.IsSolid && random.Chance(0.4) ? Masks[..8] : Masks);
            bool[] kept = TraceMask.Parse(mask, random.Below(int.MaxValue)).Keeps(truth);
            int beyond = random.Chance(DeadEnds) ? random.Between(2, truth.Traces / 3) : 0;
            bool[] live = [.. kept.Select((keep, trace) => keep && recorded[trace] && trace % truth.Traces >= beyond)];
            if (live.Count(known => known) >= 3 && !live.SequenceEqual(recorded))
            {
                Amplitudes.Normalize(truth, live);
                return (truth, recorded, live);
            }
        }
    }
}
