using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>The trace weighting factor N of SEG-Y, by which a stored sample s means s x 2^-N.</summary>
internal static class Weighting
{
    // Beyond this the field holds something else, such as a part of a longer number.
    private const int Largest = 64;

    /// <summary>Each trace's 2^-N, or null where the traces share one factor or the field does not describe their samples.</summary>
    public static float[]? Find(TraceFile file, TraceIndex index, SurveyGeometry geometry, List<string> findings)
    {
        var marks = index.Marks;
        bool varies = false;
        foreach (ref var mark in marks.AsSpan())
        {
            varies |= mark.Weighting != marks[0].Weighting;
        }
        return varies ? FindVarying(file, index, geometry, findings) : null;
    }

    private static float[]? FindVarying(TraceFile file, TraceIndex index, SurveyGeometry geometry, List<string> findings)
    {
        double[] exponents = Array.ConvertAll(index.Marks, mark => (double)mark.Weighting);
        HeaderColumns.FillBlanks(exponents, index);
        var (low, high) = HeaderColumns.Range(exponents, geometry.Grids.SelectMany(grid => grid.Members));
        if (!(low < high) || low < -Largest || high > Largest)
        {
            return null;
        }
        if (AreLeftOver(new NeighbourMisfit(file, index), exponents, HeaderColumns.Changes(exponents, index, geometry)))
        {
            findings.Add("The weighting factors (byte 169) vary, but the amplitudes are smoother without them, so they are ignored.");
            return null;
        }
        findings.Add($"The weighting factors (byte 169) vary from {low} to {high}, so traces are processed in true amplitudes.");
        return Array.ConvertAll(exponents, exponent => MathF.ScaleB(1, -(int)Math.Clamp(exponent, -Largest, Largest)));
    }

    // A program that applies the factors often leaves them in the headers. They then make steps in amplitude instead of removing them.
    private static bool AreLeftOver(NeighbourMisfit likeness, double[] exponents, IEnumerable<TracePair> changes)
    {
        double Bits(int trace) => Math.Log2(likeness.Read(trace).Sum(sample => (double)sample * sample)) / 2;
        double stored = 0;
        double weighted = 0;
        foreach (var (first, second) in likeness.Choose(changes))
        {
            double step = Bits(first) - Bits(second);
            if (double.IsFinite(step))
            {
                stored += Math.Abs(step);
                weighted += Math.Abs(step - exponents[first] + exponents[second]);
            }
        }
        return weighted > 1.5 * stored;
    }
}
