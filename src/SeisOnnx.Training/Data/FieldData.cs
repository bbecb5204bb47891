using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Signal;

namespace SeisOnnx.Training.Data;

/// <summary>Sections, gathers and cubes held in memory, from which patches are cut.</summary>
internal sealed class FieldData
{
    private readonly List<(Panel Panel, bool[] Live)> _grids = [];

    public FieldData(DataFolder folder, IEnumerable<string> paths, Work work)
    {
        foreach (string path in paths)
        {
            using var survey = folder.Open(path, work);
            survey.RequireLiveTraces();
            int before = _grids.Count;
            Add(survey);
            if (_grids.Count == before)
            {
                folder.Warn($"{path} is left out of the training, as none of its sections or gathers has three live traces.");
            }
        }
    }

    public FieldData(Survey survey, IEnumerable<PanelWindow> windows, TraceState[] states)
    {
        foreach (var window in windows)
        {
            Add(survey.Read(window), Array.ConvertAll(survey.TracesOf(window), trace => trace < 0 ? TraceState.Absent : states[trace]));
        }
    }

    public FieldData(Survey survey) => Add(survey);

    public FieldData(Panel complete) => Add(complete, new TraceState[complete.Count]);

    public IReadOnlyList<(Panel Panel, bool[] Live)> Grids => _grids;

    /// <summary>Picks a line. Large grids come up more often than small ones, and those that can fill the patch far more often than the rest.</summary>
    public (Panel Panel, bool[] Live, int[] Line) PickLine(SeededRandom random, int traces, int samples)
    {
        double[] weights =
        [
            .. _grids
                .Select(grid => grid.Panel)
                .Select(panel =>
                    Math.Sqrt((double)panel.Count * panel.Count * Math.Min(panel.Samples, 1000) / (panel.Count + 300.0))
                    * Math.Pow(
                        Math.Min(1, (double)Math.Max(panel.Lines, panel.Traces) / traces) * Math.Min(1, (double)panel.Samples / samples),
                        8
                    )
                ),
        ];
        double point = random.Uniform() * weights.Sum();
        var (panel, live) = _grids[Math.Max(0, Array.FindIndex(weights, weight => (point -= weight) < 0))];
        bool across = panel.Lines > 1 && random.Chance((double)panel.Lines / (panel.Lines + panel.Traces));
        int line = random.Below(across ? panel.Traces : panel.Lines);
        return (
            panel,
            live,
            [
                .. across
                    ? Enumerable.Range(0, panel.Lines).Select(i => i * panel.Traces + line)
                    : Enumerable.Range(line * panel.Traces, panel.Traces),
            ]
        );
    }

    /// <summary>A window as it was recorded, but for a random flip and polarity.</summary>
    public Patch Cut(SeededRandom random, int traces, int samples) => Cut(random, traces, samples, 1, 0, 0, 1);

    /// <summary>A window that takes every <paramref name="stride"/>th trace, stretched in time, sheared by a dip and bent by a curvature.</summary>
    public Patch Cut(SeededRandom random, int traces, int samples, double stretch, double dip, double curvature, int stride)
    {
        var (panel, live, line) = PickLine(random, traces, samples);
        (traces, samples) = (Math.Min(traces, line.Length), Math.Min(samples, panel.Samples));
        stride = Math.Clamp((line.Length - 1) / Math.Max(1, traces - 1), 1, stride);
        stretch = Math.Min(stretch, (double)panel.Samples / samples);
        double spare = panel.Samples - samples * stretch,
            swing = Math.Abs(dip) * traces + Math.Abs(curvature) * traces * traces / 2,
            fit = swing > spare ? spare / swing : 1;
        double start = Math.Floor(fit * swing / 2 + random.Uniform(0, spare - fit * swing));
        int first = random.Below(line.Length - (traces - 1) * stride),
            polarity = random.Sign();
        bool flipped = random.Chance(0.5);

        var patch = new Patch(new Panel(1, traces, samples), new bool[traces]);
        for (int i = 0; i < traces; i++)
        {
            int source = line[first + stride * (flipped ? traces - 1 - i : i)];
            double x = i - traces / 2.0;
            Resampling.Read(panel[source], start + fit * x * (dip + curvature * x), stretch, patch.Line[i]);
            TensorPrimitives.Multiply(patch.Line[i], polarity, patch.Line[i]);
            patch.Recorded[i] = live[source];
        }
        return patch;
    }

    /// <summary>A block of one of the complete cubes, stretched in time and tilted, or null if there is none.</summary>
    public Panel? CutBlock(SeededRandom random, int side, int samples)
    {
        Panel[] cubes =
        [
            .. _grids
                .Where(grid => Math.Min(grid.Panel.Lines, grid.Panel.Traces) >= 16 && !grid.Live.Contains(false))
                .Select(grid => grid.Panel),
        ];
        if (cubes.Length == 0)
        {
            return null;
        }
        var cube = random.Pick(cubes);
        var block = new Panel(Math.Min(side, cube.Lines), Math.Min(side, cube.Traces), Math.Min(samples, cube.Samples));
        (int line, int trace) = (random.Below(cube.Lines - block.Lines + 1), random.Below(cube.Traces - block.Traces + 1));
        double stretch = Math.Min(random.LogUniform(0.6, 1.6), (double)cube.Samples / block.Samples),
            start = random.Uniform(0, cube.Samples - block.Samples * stretch),
            along = 0.4 * random.Normal(),
            across = 0.4 * random.Normal();
        for (int i = 0; i < block.Count; i++)
        {
            (int y, int x) = Math.DivRem(i, block.Traces);
            Resampling.Read(
                cube[(line + y) * cube.Traces + trace + x],
                start + along * (x - block.Traces / 2) + across * (y - block.Lines / 2),
                stretch,
                block[i]
            );
        }
        TensorPrimitives.Multiply(block.Values, random.Sign(), block.Values);
        return block;
    }

    private void Add(Survey survey)
    {
        for (int grid = 0; grid < survey.Geometry.Grids.Count; grid++)
        {
            var whole = survey.Whole(grid);
            foreach (var window in whole.Size < 1 << 26 ? [whole] : survey.Windows().Where(part => part.Grid == grid))
            {
                Add(survey.Read(window), survey.StatesOf(window));
            }
        }
    }

    private void Add(Panel panel, TraceState[] states)
    {
        bool[] live = Array.ConvertAll(states, state => state == TraceState.Live);
        if (live.Count(known => known) >= 3)
        {
            panel = panel.Keep(live);
            Amplitudes.Normalize(panel, live);
            _grids.Add((panel, live));
        }
    }
}
