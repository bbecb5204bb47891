using System.Numerics.Tensors;

namespace SeisOnnx.Prestack;

/// <summary>
/// Learns the spectrum of a window's waves from the lowest frequency upward. Each frequency starts from the one below, where the same events
/// are not yet aliased (Herrmann and others, 2000), so a single update is enough and aliases are not taken for events.
/// </summary>
internal sealed class FrequencySweep
{
    // The prior's share in every start, through which an event that only higher frequencies have can come in.
    private const float PriorShare = 0.002f;

    // How hard the lowest frequencies are pulled toward flat events. What they hold is often noise, which must not choose the alias.
    private const double Pull = 0.7;

    private const int LowestCells = 4;

    private readonly WaveGrid _grid;
    private readonly double[] _frequencies;
    private readonly WaveSpectrum?[] _learnt;

    /// <param name="grid">The window's wavenumbers.</param>
    /// <param name="frequencies">Those of the cells, ascending, as multiples of the dominant one.</param>
    /// <param name="denseBelow">Above this frequency and the lowest cells, only every second one is learnt from.</param>
    /// <param name="refine">Improves the spectrum of a cell from its data.</param>
    /// <param name="isSpent">Whether nothing worth predicting is left from a cell upward, given its spectrum.</param>
    public FrequencySweep(
        WaveGrid grid,
        double[] frequencies,
        double denseBelow,
        Func<int, WaveSpectrum, WaveSpectrum> refine,
        Func<int, WaveSpectrum, bool> isSpent
    )
    {
        _grid = grid;
        _frequencies = frequencies;
        _learnt = new WaveSpectrum?[frequencies.Length];
        Cells = frequencies.Length;
        for (int cell = 0, below = -1; cell < Cells; cell += cell < LowestCells || frequencies[cell] < denseBelow ? 1 : 2)
        {
            var spectrum = refine(cell, below < 0 ? new(grid.Prior(frequencies[cell]), 0.1f) : Start(cell, below));
            _learnt[cell] = cell < LowestCells / 2 ? refine(cell, spectrum) : spectrum;
            Cells = isSpent(cell, spectrum) ? cell + 1 : Cells;
            below = cell;
        }
    }

    /// <summary>How many of the cells are worth predicting.</summary>
    public int Cells { get; }

    /// <summary>The spectrum to predict a cell with: the mean of its own and its neighbours'.</summary>
    public WaveSpectrum SpectrumOf(int cell) =>
        Mean(cell, [.. Enumerable.Range(cell - 1, 3).Where(near => _learnt.ElementAtOrDefault(near) is not null)]);

    private WaveSpectrum Start(int cell, int below)
    {
        var start = Mean(cell, [below]);
        if (_frequencies[cell] < 1)
        {
            float total = TensorPrimitives.Sum(start.Power);
            float[] pull = _grid.Prior(_frequencies[cell]);
            TensorPrimitives.Pow(pull, (float)(Pull * (1 - _frequencies[cell])), pull);
            TensorPrimitives.Multiply(start.Power, pull, start.Power);
            TensorPrimitives.Multiply(start.Power, total / TensorPrimitives.Sum(start.Power), start.Power);
        }
        return start;
    }

    private WaveSpectrum Mean(int cell, int[] sources)
    {
        float[] power = _grid.Prior(_frequencies[cell]);
        TensorPrimitives.Multiply(power, PriorShare, power);
        double logNoise = 0;
        foreach (int source in sources)
        {
            var other = _learnt[source]!;
            float weight = (source == cell ? 2f : 1f) / (sources.Length + (sources.Contains(cell) ? 1 : 0));
            float[] moved = source == cell ? other.Power : _grid.Rescale(other.Power, _frequencies[cell] / _frequencies[source]);
            TensorPrimitives.MultiplyAdd(moved, weight, power, power);
            logNoise += weight * Math.Log(other.Noise);
        }
        return new(power, (float)Math.Exp(logNoise));
    }
}
