using SeisOnnx.Geometry;

namespace SeisOnnx.Masks;

/// <summary>
/// Chooses live traces to hide, so that restoring them is as hard as restoring the traces that are really missing.
/// Scattered single traces suit random loss, the real gaps moved aside suit runs, and whole lines suit a cube that lacks some.
/// A cube's wide holes are copied whole, and tested apart from its other gaps.
/// </summary>
internal sealed class LikeGaps
{
    private const int Spacing = 7,
        FarthestShift = 40,
        Quantiles = 12;

    private readonly Panel _shape;
    private readonly bool[] _live;
    private readonly bool[] _missing;
    private readonly int[][] _copies;
    private readonly double _realLean;

    // Where nothing is missing, single missing traces are imagined.
    private LikeGaps(Panel shape, TraceState[] states, bool[] missing, int[][] copies)
    {
        _shape = shape;
        _copies = copies;
        _live = Array.ConvertAll(states, state => state is TraceState.Live or TraceState.Damaged);
        _missing = missing;
        RealDifficulty = [.. Difficulty(_missing).DefaultIfEmpty(shape.Lines > 1 ? 0.25f : 0.5f)];
        _realLean = Lean(_missing);
    }

    /// <summary>Of each missing trace, in ascending order.</summary>
    public float[] RealDifficulty { get; }

    /// <summary>Whether the traces that it stands for are those of wide holes.</summary>
    public bool AreHoles => _copies.Length > 0;

    /// <summary>One for all of a panel's gaps, or one for its wide holes and one for any others.</summary>
    public static LikeGaps[] Of(Panel shape, TraceState[] states)
    {
        bool[] missing = Array.ConvertAll(states, state => state == TraceState.Missing);
        var holes = new Holes(shape, states);
        int[][] copies = [.. holes.Copies()];
        if (copies.Length == 0)
        {
            return [new(shape, states, missing, [])];
        }
        bool[] others = [.. missing.Select((gone, trace) => gone && !holes.Traces[trace])];
        var ofHoles = new LikeGaps(shape, states, holes.Traces, copies);
        return others.Contains(true) ? [new(shape, states, others, []), ofHoles] : [ofHoles];
    }

    /// <summary>Whether a trace is one of the missing ones that it stands for.</summary>
    public bool StandsFor(int trace) => _missing[trace];

    /// <summary>Of each chosen trace once those are hidden, in ascending order.</summary>
    public float[] Difficulty(bool[] chosen) =>
        [.. Gaps.Difficulty(_shape, Without(chosen)).Where((_, trace) => chosen[trace]).Select(value => Math.Min(value, 1e3f)).Order()];

    /// <summary>Up to <paramref name="trials"/> sets of traces to hide, the most like the real gaps first.</summary>
    public List<bool[]> Choose(int trials)
    {
        int liveCount = _live.Count(live => live);
        var candidates = (AreHoles ? _copies.Select(Set) : Candidates())
            .Select(hidden => (Hidden: hidden, Count: hidden.Count(hide => hide)))
            .Where(candidate => candidate.Count > 0 && liveCount - candidate.Count >= 2)
            .Select(candidate => (candidate.Hidden, candidate.Count, Cost: Unlikeness(candidate.Hidden) + 0.3 / Math.Sqrt(candidate.Count)))
            .ToList();
        List<bool[]> chosen = [];
        double worstAllowed = candidates.Select(candidate => candidate.Cost).DefaultIfEmpty().Min() + 0.3;
        for (candidates.RemoveAll(candidate => candidate.Cost > worstAllowed); chosen.Count < trials && candidates.Count > 0; )
        {
            // Traces that an earlier trial has hidden tell less that is new.
            var best = candidates.MinBy(candidate =>
                candidate.Cost
                + 0.3 * chosen.Sum(earlier => earlier.Where((hide, trace) => hide && candidate.Hidden[trace]).Count()) / candidate.Count
            );
            chosen.Add(best.Hidden);
            candidates.Remove(best);
        }
        return chosen;
    }

    /// <summary>For each trace, how many missing traces lie near it, counting the closest most. A score should come from where the gaps are.</summary>
    public float[] Nearness()
    {
        float[] nearness = [.. _missing.Select(_ => 0.02f)];
        // All of a hole's copy counts alike, as its rim is far easier than its middle.
        foreach (int[] slice in AreHoles ? [] : _shape.Slices())
        {
            for (int i = 0; i < slice.Length; i++)
            {
                for (int j = Math.Max(0, i - 30); _missing[slice[i]] && j < Math.Min(slice.Length, i + 31); j++)
                {
                    nearness[slice[j]] += 1 - Math.Abs(i - j) / 31f;
                }
            }
        }
        return nearness;
    }

    // The distance between the two distributions of difficulty. An easier task would flatter the method, so it counts triple.
    private double Unlikeness(bool[] hidden)
    {
        float[] made = Difficulty(hidden);
        return Enumerable
                .Range(0, Quantiles)
                .Select(q =>
                    Math.Log(
                        made[(2 * q + 1) * made.Length / (2 * Quantiles)]
                            / RealDifficulty[(2 * q + 1) * RealDifficulty.Length / (2 * Quantiles)]
                    )
                )
                .Average(ratio => ratio > 0 ? ratio : -3 * ratio)
            + 2 * Math.Abs(Lean(hidden) - _realLean);
    }

    // How much of what is known about the chosen traces comes from along their own line. A cube may be far smoother one way than the other.
    private double Lean(bool[] chosen) =>
        _shape.Lines == 1
            ? 1
            : Gaps.Precisions(_shape, Without(chosen))
                .Where((_, trace) => chosen[trace])
                .Select(both => (both.Along + 1e-6) / (both.Along + both.Across + 2e-6))
                .DefaultIfEmpty(0.5)
                .Average();

    private bool[] Without(bool[] chosen) => [.. _live.Select((live, trace) => live && !chosen[trace])];

    private IEnumerable<bool[]> Candidates()
    {
        int[][] slices = [.. _shape.Slices()];
        int[][][] directions = _shape.Lines > 1 ? [slices[.._shape.Lines], slices[_shape.Lines..]] : [slices];
        for (int phase = 0; phase < Spacing; phase++)
        {
            yield return Set(
                directions[0]
                    .SelectMany((slice, line) => slice.Where(trace => _live[trace]).Where((_, i) => (i + 3 * line) % Spacing == phase))
            );
            foreach (int[][] lines in _shape.Lines > 1 ? directions : [])
            {
                yield return Set(
                    lines.Where(slice => slice.Any(trace => _live[trace])).Where((_, i) => i % Spacing == phase).SelectMany(slice => slice)
                );
            }
        }
        foreach (int[][] lines in directions)
        {
            foreach (int shift in Enumerable.Range(2, FarthestShift - 1).SelectMany(distance => (int[])[distance, -distance]))
            {
                yield return Set(lines.SelectMany(slice => Moved(slice, shift)));
            }
        }
    }

    // Each run of missing traces, moved along its line, if it lands among live ones.
    private IEnumerable<int> Moved(int[] slice, int shift)
    {
        for (int first = 0, end; first < slice.Length; first = end + 1)
        {
            for (end = first; end < slice.Length && _missing[slice[end]]; )
            {
                end++;
            }
            int margin = Math.Min(end - first, 4),
                from = first + shift - margin,
                to = end + shift + margin;
            for (int i = first; i < end && from >= 0 && to <= slice.Length && slice[from..to].All(trace => _live[trace]); i++)
            {
                yield return slice[i + shift];
            }
        }
    }

    private bool[] Set(IEnumerable<int> traces)
    {
        bool[] hidden = new bool[_live.Length];
        foreach (int trace in traces)
        {
            hidden[trace] = _live[trace];
        }
        return hidden;
    }
}
