using System.Runtime.CompilerServices;

namespace SeisOnnx;

/// <summary>SplitMix64 (Steele, Lea and Flood, 2014). Unlike <see cref="Random"/>, it splits into streams and never changes with the runtime.</summary>
internal sealed class SeededRandom
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong _state;

    /// <summary>Starts the stream that the keys name, such as a seed, a step and a place in the batch.</summary>
    public SeededRandom(params ReadOnlySpan<long> keys)
    {
        foreach (long key in keys)
        {
            _state = NextBits() ^ (ulong)key;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong z = _state += Increment;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    public void Skip(int draws) => _state += Increment * (ulong)draws;

    public double Uniform() => (NextBits() >> 11) * (1.0 / (1UL << 53));

    public double Uniform(double low, double high) => low + (high - low) * Uniform();

    public double LogUniform(double low, double high) => low * Math.Pow(high / low, Uniform());

    /// <summary>A whole number from 0 to <paramref name="count"/> - 1.</summary>
    public int Below(int count) => (int)(Uniform() * count);

    public int Between(int first, int last) => first + Below(last - first + 1);

    public bool Chance(double probability) => Uniform() < probability;

    public int Sign() => Chance(0.5) ? 1 : -1;

    public T Pick<T>(IReadOnlyList<T> items) => items[Below(items.Count)];

    /// <summary>Nearly normal with unit variance: the sum of four uniform numbers, which is several times faster than an exact draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Normal()
    {
        ulong bits = NextBits();
        long sum = (long)((bits & 0xFFFF) + ((bits >> 16) & 0xFFFF) + ((bits >> 32) & 0xFFFF) + (bits >> 48));
        return (sum - 131070) * (1.7320508f / 65536);
    }
}
