using SeisOnnx.Enhancement;
using SeisOnnx.Interpolation;
using SeisOnnx.Signal;

namespace SeisOnnx;

/// <summary>
/// The classical methods, for evenly spaced traces in memory with time on the last axis. Each returns a new array and leaves its input alone.
/// A trace without a finite sample other than zero is missing. Mutes are kept, and stray NaN samples filled. Any thread may call these.
/// </summary>
public static class Classical
{
    private const int WienerPasses = 3;
    private const int PocsIterations = 40;

    /// <summary>Restores the missing traces of a gather or a section. The recorded samples come back bit for bit.</summary>
    /// <param name="traces">Traces x samples.</param>
    /// <param name="options">The method.</param>
    /// <param name="live">False for each trace that is missing whatever it holds, as <see cref="Gather.Live"/> gives.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <exception cref="ArgumentException">No trace is live, or <paramref name="live"/> has another length.</exception>
    public static float[,] Interpolate(
        float[,] traces,
        InterpolationOptions? options = null,
        IReadOnlyList<bool>? live = null,
        Work? work = null
    ) => (float[,])Interpolate((Array)traces, options ?? new(), live, work ?? new());

    /// <summary>Restores the missing traces of a cube, from both directions. The recorded samples come back bit for bit.</summary>
    /// <param name="cube">Inline x crossline x samples.</param>
    /// <param name="options">The method.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <exception cref="ArgumentException">No trace is live.</exception>
    public static float[,,] InterpolateCube(float[,,] cube, InterpolationOptions? options = null, Work? work = null) =>
        (float[,,])Interpolate(cube, options ?? new(), null, work ?? new());

    /// <summary>
    /// Removes random noise with a Wiener filter in local f-k windows: each value is scaled by max(0, 1 - N / P), where P is its smoothed power
    /// and N that of the noise, which is measured from the data. This is the estimate that the shipped networks correct. Missing traces become zeros.
    /// </summary>
    /// <param name="traces">Traces x samples.</param>
    /// <param name="live">False for each trace that is missing whatever it holds.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <exception cref="ArgumentException">No trace is live, or <paramref name="live"/> has another length.</exception>
    public static float[,] Denoise(float[,] traces, IReadOnlyList<bool>? live = null, Work? work = null) =>
        (float[,])Denoise((Array)traces, live, work ?? new());

    /// <summary>The filter of <see cref="Denoise(float[,], IReadOnlyList{bool}, Work)"/>, in three dimensions.</summary>
    /// <param name="cube">Inline x crossline x samples.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <exception cref="ArgumentException">No trace is live.</exception>
    public static float[,,] DenoiseCube(float[,,] cube, Work? work = null) => (float[,,])Denoise(cube, null, work ?? new());

    private static Array Interpolate(Array array, InterpolationOptions options, IReadOnlyList<bool>? chosen, Work work)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Iterations ?? 1, 1, nameof(options));
        var (recorded, live) = Recorded(array, chosen);
        var result = Normalized(recorded, live, data => options.Method switch
            {
                InterpolationMethod.Linear => LinearInterpolation.Fill(data, live),
                InterpolationMethod.Cubic => CubicInterpolation.Fill(data, live),
                InterpolationMethod.Wiener => WienerInterpolation.Fill(data, live, options.Iterations ?? WienerPasses, work),
                InterpolationMethod.Pocs => PocsInterpolation.Fill(data, live, options.Iterations ?? PocsIterations, work),
                _ => throw new ArgumentOutOfRangeException(nameof(options), options.Method, "There is no such method."),
            });
        result.CopyFrom(recorded, live);
        Mutes.Apply(result, recorded, live);
        return Shaped(result, array);
    }

    private static Array Denoise(Array array, IReadOnlyList<bool>? chosen, Work work)
    {
        const int WindowSamples = 32;
        var (recorded, live) = Recorded(array, chosen);
        var filtered = Normalized(recorded, live, data =>
        {
            // Zeros in place of dead traces would drag their neighbours down.
            var filled = LinearInterpolation.Fill(data, live);
            int side = data.Lines > 1 ? 16 : 32;
            return LocalWiener.Filter(filled, new NoiseField(filled, work), white: true, side, WindowSamples, work);
        });
        var result = filtered.Keep(live);
        Mutes.Keep(result, recorded);
        return Shaped(result, array);
    }

    private static (Panel Recorded, bool[] Live) Recorded(Array array, IReadOnlyList<bool>? chosen)
    {
        int lines = array.Rank == 3 ? array.GetLength(0) : 1;
        var panel = new Panel(lines, array.GetLength(array.Rank - 2), array.GetLength(array.Rank - 1), FlatArray.Of(array).ToArray());
        if (chosen is not null && chosen.Count != panel.Count)
        {
            throw new ArgumentException($"There are {panel.Count} traces, but {chosen.Count} flags for which are live.");
        }
        bool[] live = new bool[panel.Count];
        for (int trace = 0; trace < live.Length; trace++)
        {
            live[trace] = (chosen?[trace] ?? true) && Array.Exists(panel[trace].ToArray(), value => value != 0 && float.IsFinite(value));
        }
        if (!live.Contains(true))
        {
            throw new ArgumentException("No trace is live.");
        }
        var recorded = panel.Keep(live);
        StraySamples.Fill(
            recorded,
            live,
            Enumerable.Range(0, live.Length).Where(trace => !Array.TrueForAll(recorded[trace].ToArray(), float.IsFinite))
        );
        return (recorded, live);
    }

    // The methods square their input, so it is first brought near one, by a power of two.
    private static Panel Normalized(Panel recorded, bool[] live, Func<Panel, Panel> method)
    {
        var scaled = recorded.Copy();
        int power = Amplitudes.Normalize(scaled, live);
        var result = method(scaled);
        Amplitudes.Scale(result.Values, power);
        return result;
    }

    private static Array Shaped(Panel panel, Array like)
    {
        var array = (Array)like.Clone();
        panel.Values.CopyTo(FlatArray.Of(array));
        return array;
    }
}
