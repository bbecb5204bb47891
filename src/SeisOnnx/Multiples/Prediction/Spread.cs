using SeisOnnx.Numerics;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// A fixed spread's traces: a shot and a receiver at every station. They are held in bundles of 32 receivers, one band for each sample,
/// so that whatever is done along time is done to 32 traces at once.
/// </summary>
internal sealed class Spread(int stations, int samples) : IDisposable
{
    public const int BundleWidth = 2 * Complex16.Width;

    private readonly Complex16Array _bundles = new((long)stations * BundlesOf(stations), samples);

    public int Stations => stations;

    public int Samples => samples;

    /// <summary>Whether it takes over a sixth of a gigabyte.</summary>
    public bool IsLarge => (long)stations * stations * samples > 401L * 401 * 256;

    public int BundlesInShot { get; } = BundlesOf(stations);

    public int Bundles => stations * BundlesInShot;

    /// <summary>A bundle, numbered shot by shot.</summary>
    public Span<Complex16> this[int bundle] => _bundles[bundle];

    public static int BundlesOf(int stations) => (stations + BundleWidth - 1) / BundleWidth;

    /// <summary>Sets a shot from a panel with one trace for each station.</summary>
    public void SetShot(int shot, Panel traces)
    {
        for (int i = 0; i < BundlesInShot; i++)
        {
            TraceFilter.Load(traces, i * BundleWidth, this[shot * BundlesInShot + i]);
        }
    }

    public Panel GetShot(int shot)
    {
        var traces = new Panel(1, stations, samples);
        for (int i = 0; i < BundlesInShot; i++)
        {
            TraceFilter.Store(this[shot * BundlesInShot + i], traces, i * BundleWidth);
        }
        return traces;
    }

    public void Dispose() => _bundles.Dispose();
}
