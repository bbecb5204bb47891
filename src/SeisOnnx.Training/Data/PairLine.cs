using System.Numerics.Tensors;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Training.Recipes;

namespace SeisOnnx.Training.Data;

/// <summary>A line before and after a process.</summary>
/// <param name="Recording">The line before.</param>
/// <param name="Truth">The line after, in the same units, and zero where it is not known.</param>
/// <param name="Known">One where it is, and zero elsewhere.</param>
/// <param name="Muted">The share of the target's samples that are not known because they were muted.</param>
internal sealed record PairLine(Recording Recording, Panel Truth, Panel Known, double Muted)
{
    // A mute has at least so many zeros, and is taken to be followed by a taper of so many samples.
    private const int ShortestMute = 3,
        Taper = 12;

    private const int Seam = 16;

    /// <param name="recording">The line before.</param>
    /// <param name="truth">The line after, with NaN for what is not known. It is overwritten.</param>
    /// <param name="core">The samples that count.</param>
    /// <param name="hasMutes">Whether zeros at the ends of a trace are a mute, where the input has none.</param>
    public static PairLine Of(Recording recording, Panel truth, Range core, bool hasMutes)
    {
        var known = truth.Blank();
        long muted = 0;
        for (int trace = 0; trace < truth.Traces; trace++)
        {
            Span<float> values = truth[trace],
                counts = known[trace];
            counts[core].Fill(1);
            for (int t = 0; t < values.Length; t++)
            {
                counts[t] = float.IsFinite(values[t]) ? counts[t] : 0;
            }
            float before = TensorPrimitives.Sum<float>(counts);
            int top = values.IndexOfAnyExcept(0) is >= 0 and var first ? first : values.Length;
            int bottom = values.Length - 1 - values.LastIndexOfAnyExcept(0);
            if (hasMutes && top >= ShortestMute && recording.Data[trace][..top].ContainsAnyExcept(0))
            {
                counts[..Math.Min(values.Length, top + Taper)].Clear();
            }
            if (hasMutes && bottom >= ShortestMute && recording.Data[trace][^bottom..].ContainsAnyExcept(0))
            {
                counts[^Math.Min(values.Length, bottom + Taper)..].Clear();
            }
            muted += (long)(before - TensorPrimitives.Sum<float>(counts));
        }
        TensorPrimitives.Multiply(truth.Finite().Values, known.Values, truth.Values);
        return new(recording, truth, known, muted / (muted + TensorPrimitives.Sum<float>(known.Values) + 1e-9));
    }

    public IEnumerable<int> TaughtTraces => Enumerable.Range(0, Known.Traces).Where(trace => Known[trace].Contains(1));

    /// <summary>The line with only some of its samples known, which are chosen by trace and sample.</summary>
    public PairLine Only(Func<int, int, bool> chosen)
    {
        var known = Known.Copy();
        for (int i = 0; i < known.Values.Length; i++)
        {
            known.Values[i] = chosen(i / known.Samples, i % known.Samples) ? known.Values[i] : 0;
        }
        return this with { Known = known };
    }

    public PairLine Changed(Symmetry symmetry)
    {
        bool mirror = symmetry == Symmetry.Mirror;
        Panel Change(Panel line)
        {
            var changed = line.Blank();
            for (int trace = 0; trace < line.Traces; trace++)
            {
                var source = line[mirror ? line.Traces - 1 - trace : trace];
                int shift = symmetry == Symmetry.Tilt ? trace % line.Samples : 0;
                source[shift..].CopyTo(changed[trace]);
                source[..shift].CopyTo(changed[trace][^shift..]);
                changed[trace][..(symmetry == Symmetry.TimeReversal ? line.Samples : 0)].Reverse();
            }
            return changed;
        }
        var recording = Recording with
        {
            Data = Change(Recording.Data),
            Guide = Recording.Guide is { } guide ? Change(guide) : null,
            Beside = Recording.Beside?.Select(Change).ToArray(),
            Live = mirror ? [.. Recording.Live.Reverse()] : Recording.Live,
            Offsets = mirror ? Recording.Offsets?.Reverse().ToArray() : Recording.Offsets,
        };
        // A tilted trace wraps around, and nothing is true where its ends meet.
        var known = symmetry == Symmetry.Tilt ? Only((_, t) => t >= Seam && t < Known.Samples - Seam).Known : Known;
        return this with { Recording = recording, Truth = Change(Truth), Known = Change(known) };
    }

    public PairLine Changed(IEnumerable<Symmetry> changes) => changes.Aggregate(this, (line, change) => line.Changed(change));

    /// <summary>Every combination of some symmetries, starting with none. A tilt comes first, so that a mirror makes the opposite one.</summary>
    public static IEnumerable<Symmetry[]> Variants(IEnumerable<Symmetry> symmetries) =>
        symmetries
            .Distinct()
            .OrderDescending()
            .Aggregate<Symmetry, IEnumerable<Symmetry[]>>(
                [
                    [],
                ],
                (all, change) => all.SelectMany(some => (Symmetry[][])[some, [.. some, change]])
            );

    /// <summary>What brings each trace of something to one level over its known samples, and is zero on the others.</summary>
    public Panel Evening(Panel level)
    {
        var factors = Known.Copy();
        float[] part = new float[Known.Samples];
        foreach (int trace in TaughtTraces)
        {
            TensorPrimitives.Multiply(level[trace], Known[trace], part);
            double rms = Numerics.Statistics.Rms(part) * Math.Sqrt(part.Length / TensorPrimitives.Sum<float>(Known[trace]));
            TensorPrimitives.Multiply(factors[trace], rms > 1e-30 ? (float)(1 / rms) : 0, factors[trace]);
        }
        return factors;
    }
}
