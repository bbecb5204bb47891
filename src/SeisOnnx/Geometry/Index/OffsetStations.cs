namespace SeisOnnx.Geometry;

/// <summary>Places the shots of a 2D line that has no coordinates, from its offsets and CDP numbers.</summary>
internal static class OffsetStations
{
    /// <summary>Along the x axis, in the offsets' unit: source = CDP x bin - offset / 2, averaged over the shot.</summary>
    public static Stations[] Of(TraceKeys[] keys)
    {
        // A wild offset or CDP number must not move the other traces, so it has no say in the averages.
        TraceKeys[] sound = WithoutStrays(Array.FindAll(keys, key => key != default));
        var shots = sound
            .GroupBy(key => key.Shot)
            .ToDictionary(
                shot => shot.Key,
                shot => (Cdp: shot.Average(key => (double)key.Cdp), Offset: shot.Average(key => (double)key.Offset))
            );
        // Within a shot, the midpoint moves by half of what the offset does, which gives the metres in a CDP.
        double Moment(Func<double, double, double> term) =>
            sound.Sum(key => term(key.Cdp - shots[key.Shot].Cdp, key.Offset - shots[key.Shot].Offset));
        double bin = Moment((_, offset) => offset * offset) / Moment((cdp, offset) => cdp * offset) / 2;
        return Array.ConvertAll(keys, key =>
        {
            var (cdp, offset) = shots.GetValueOrDefault(key.Shot, (key.Cdp, key.Offset));
            double source = key == default || !double.IsFinite(bin) ? 0 : cdp * bin - offset / 2;
            return new Stations(source, source + key.Offset);
        });
    }

    private static TraceKeys[] WithoutStrays(TraceKeys[] keys)
    {
        bool[] offsets = StrayStations.Find(Array.ConvertAll(keys, key => new Stations(0, key.Offset)));
        bool[] cdps = StrayStations.Find(Array.ConvertAll(keys, key => new Stations(key.Cdp, key.Cdp)), zeroIsAPlace: true);
        return [.. keys.Where((_, i) => !offsets[i] && !cdps[i])];
    }
}
