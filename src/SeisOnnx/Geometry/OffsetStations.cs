namespace SeisOnnx.Geometry;

/// <summary>Places the shots of a 2D line that has no coordinates, from its offsets and CDP numbers.</summary>
internal static class OffsetStations
{
    /// <summary>Along the x axis, in the offsets' unit: source = CDP x bin - offset / 2, averaged over the shot.</summary>
    public static Stations[] Of(TraceKeys[] keys)
    {
        var shots = keys.Where(key => key != default)
            .GroupBy(key => key.Shot)
            .ToDictionary(
                shot => shot.Key,
                shot => (Cdp: shot.Average(key => (double)key.Cdp), Offset: shot.Average(key => (double)key.Offset))
            );
        // Within a shot, the midpoint moves by half of what the offset does, which gives the metres in a CDP.
        double Moment(Func<double, double, double> term) =>
            keys.Where(key => key != default).Sum(key => term(key.Cdp - shots[key.Shot].Cdp, key.Offset - shots[key.Shot].Offset));
        double bin = Moment((_, offset) => offset * offset) / Moment((cdp, offset) => cdp * offset) / 2;
        return Array.ConvertAll(keys, key =>
        {
            double source = key == default || !double.IsFinite(bin) ? 0 : shots[key.Shot].Cdp * bin - shots[key.Shot].Offset / 2;
            return new Stations(source, source + key.Offset);
        });
    }
}
