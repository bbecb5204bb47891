namespace SeisOnnx.Cleaning;

/// <summary>An energy, and the part of it that neighbouring traces share. For random noise that part is zero on average.</summary>
internal sealed record SharedEnergy(Panel Shared, Panel Whole)
{
    // The pairs of traces on each side that tell the dip.
    private const int Witnesses = 5;

    /// <summary>The shared part of all of it.</summary>
    public double Share => Shared.Values.Sum() / (Whole.Values.Sum() + Cells.Silence);

    /// <summary>
    /// Compares each trace with the next but one on both sides, along whatever dip the traces around them have. Adjacent channels share
    /// some swell too. The dip is taken from other pairs, or noise would agree with itself.
    /// </summary>
    public static SharedEnergy AlongAnyDip(BandSpectra balanced, bool[] live)
    {
        var dip = balanced
            .Turns(1)
            .Map(part => Cells.Smoothed(part))
            .Map(part => Cells.Across(part, -1 - Witnesses, -2).Combine(1, Cells.Across(part, 3, 2 + Witnesses), 1));
        // Where no two live traces are adjacent, events count as flat.
        dip.Real.Combine(1, dip.Real, 0, 1e-6f);
        dip = dip.Over(dip.Power());
        var shared = balanced.Turns(2).Dot(dip.Times(dip));
        var power = balanced.Power();
        bool[] paired = [.. live.Select((has, trace) => has && trace + 2 < live.Length && live[trace + 2])];
        var whole = Cells.Moved(power, 2).Combine(0.5f, power, 0.5f).Keep(paired);
        static Panel BothSides(Panel pairs) => Cells.Moved(pairs, -2).Combine(1, pairs, 1);
        return new(BothSides(shared), BothSides(whole));
    }

    /// <summary>Spectra as maps, with a weight for each frequency if they are not to count alike.</summary>
    public SharedEnergy Total(Panel? weights = null) =>
        weights is null
            ? new(Cells.Total(Shared), Cells.Total(Whole))
            : new(Cells.Total(Cells.Product(Shared, weights)), Cells.Total(Cells.Product(Whole, weights)));

    /// <summary>Of maps, the shared part around each cell.</summary>
    public Panel ShareAround(int traces, int windows) =>
        Cells.Ratio(Cells.Pooled(Shared, traces, windows), Cells.Pooled(Whole, traces, windows));
}
