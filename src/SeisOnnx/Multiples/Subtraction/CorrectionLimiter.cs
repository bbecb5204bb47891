using System.Numerics.Tensors;
using SeisOnnx.Signal;

namespace SeisOnnx.Multiples;

/// <summary>
/// Takes only as much of a network's correction as SRME's <see cref="ResidualRatio"/> makes likely. The whole of it fades on a shot where little is left,
/// and on one where more is left than on any modelled line: there the network would take primaries for multiples. And where it is much larger than the error that this leftover implies, it is a primary that runs along a multiple, and is dropped.
/// </summary>
internal sealed class CorrectionLimiter
{
    // The correction is gone at this share of the leftover at which it is whole.
    private const double FadedOut = 1 / 6.0;

    // It is whole up to this share of the leftover from which there is none.
    private const double StartsToFade = 0.75;

    // Half is taken of a correction this many times the expected error.
    private const float Likely = 2;

    // Errors also lie where little was predicted, so this many times the multiples' RMS over the shot is added to their local size.
    private const float Everywhere = 1.5f;

    private readonly Panel _multiples;
    private readonly bool[] _live;
    private readonly float _leftover;
    private readonly float _strength;
    private readonly bool _keepsEarlySamples;

    /// <param name="data">A shot.</param>
    /// <param name="multiples">SRME's, with zeros for the dead traces.</param>
    /// <param name="live">Which traces were recorded.</param>
    /// <param name="wholeAt">The leftover from which the correction does not fade.</param>
    /// <param name="noneFrom">Unless zero, the leftover from which there is no correction. Nor is there then any before a trace's first multiple.</param>
    public CorrectionLimiter(Panel data, Panel multiples, bool[] live, double wholeAt, double noneFrom = 0)
    {
        _multiples = multiples;
        _live = live;
        Primaries = data.Minus(multiples);
        _leftover = ResidualRatio.Of(Primaries, multiples, live);
        _keepsEarlySamples = noneFrom > 0;
        double rising = wholeAt > 0 ? Math.Clamp((_leftover / wholeAt - FadedOut) / (1 - FadedOut), 0, 1) : 1;
        double falling = noneFrom > 0 ? Math.Clamp((1 - _leftover / noneFrom) / (1 - StartsToFade), 0, 1) : 1;
        _strength = (float)(rising * falling);
    }

    /// <summary>SRME's.</summary>
    public Panel Primaries { get; }

    public bool IsWanted => _strength > 0;

    /// <summary>SRME's primaries, moved toward the network's.</summary>
    public Panel Apply(Panel corrected)
    {
        var result = corrected.Minus(Primaries);
        float[] sizes = Envelope.Rms([result], _live, traces: 3, samples: 6).Values;
        float[] removed = Envelope.Rms([_multiples], _live, traces: 3, samples: 6).Values;
        float floor = Everywhere * TensorPrimitives.Norm(_multiples.Values) / MathF.Sqrt(removed.Length) + 1e-9f;
        for (int i = 0; i < sizes.Length; i++)
        {
            float excess = sizes[i] / (Likely * _leftover * (removed[i] + floor));
            result.Values[i] *= _strength / (1 + excess * excess * excess * excess);
        }
        for (int trace = 0; trace < result.Count && _keepsEarlySamples; trace++)
        {
            int first = _multiples[trace].IndexOfAnyExcept(0);
            result[trace][..(first < 0 ? result.Samples : first)].Clear();
        }
        return result.Combine(1, Primaries, 1);
    }
}
