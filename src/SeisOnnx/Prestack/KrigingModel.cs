using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using SeisOnnx.Geometry;

namespace SeisOnnx.Prestack;

/// <summary>An approach, and its weight in the result.</summary>
/// <param name="Approach">How it predicts.</param>
/// <param name="Weight">For a trace that its own gather gives no estimate of.</param>
/// <param name="WeightBesideGather">For any other trace.</param>
internal sealed record BlendWeight(KrigingParameters Approach, double Weight, double WeightBesideGather)
{
    /// <summary>Further factors, one for each of the <see cref="VelocityFan"/>'s rays, if the approach suits some times and offsets better than others.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double[]? Fan { get; init; }
}

/// <summary>All that was learnt of a whole survey, with which any window can be restored alone. Parts and saved chains keep it as JSON.</summary>
/// <param name="Scales">Its sizes.</param>
/// <param name="Zones">Its velocities.</param>
/// <param name="Shares">The approaches that are summed. The first shapes the windows.</param>
/// <param name="GatherWeight">The weight of the estimate that each gather gave alone.</param>
internal sealed record KrigingModel(SurveyScales Scales, Velocities[] Zones, BlendWeight[] Shares, double GatherWeight)
{
    /// <summary>The terms of its stations. Only the balanced method has these, even if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SurfaceTerms? Surface { get; init; }

    /// <summary>How far <see cref="RecordedRest"/> trusts the predictions, from 0 to 1. Null counts as 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DipWeight { get; init; }

    /// <summary>The traces at some positions, from the live ones around them.</summary>
    /// <param name="live">Those that <see cref="Neighbourhood.Around"/> gives for any of the approaches.</param>
    /// <param name="positions">One window's targets.</param>
    /// <param name="interval">Between samples, in seconds.</param>
    /// <param name="byGather">Their estimates within each gather, with zeros where there is none; or null.</param>
    /// <param name="wanted">The only samples that matter, if not all do.</param>
    /// <param name="variance">If given, receives the kriging variance of the first approach.</param>
    public Panel Restore(
        PlacedTraces live,
        Stations[] positions,
        double interval,
        Panel? byGather = null,
        Range? wanted = null,
        WindowVariance? variance = null
    )
    {
        var result = new Panel(1, positions.Length, live.Samples.Samples);
        bool Guided(int trace) => byGather is not null && GatherWeight > 0 && byGather[trace].ContainsAnyExcept(0);
        int[] all = [.. Enumerable.Range(0, live.Count)];
        var velocities = Velocities.At(Zones, TraceSet.Centre(positions));
        foreach (var share in Shares)
        {
            var own =
                live.Count <= share.Approach.Support
                    ? live
                    : live.Take(new Neighbourhood(live.Stations, all, Scales, share.Approach).Around(positions));
            var terms = Surface?.For(share.Approach);
            own = terms?.Removed(own, interval) ?? own;
            var predicted = new WindowInterpolation(Scales, interval, share.Approach, velocities, terms is not null).Predict(
                own,
                positions,
                wanted,
                variance
            );
            new DirectWaves(Scales, interval, share.Approach, velocities, terms is not null).Mend(own, positions, predicted);
            terms?.Restore(predicted, positions, interval);
            Array.ForEach(variance?.Amplitudes ?? [], amplitudes => terms?.Restore(amplitudes, positions, interval));
            variance = null;
            for (int i = 0; i < result.Count; i++)
            {
                if (share.Fan is { } factors)
                {
                    VelocityFan.Apply(predicted[i], factors, positions[i].Offset.Magnitude, live.Start, interval);
                }
                TensorPrimitives.MultiplyAdd(
                    predicted[i],
                    (float)(Guided(i) ? share.WeightBesideGather : share.Weight),
                    result[i],
                    result[i]
                );
            }
        }
        foreach (int i in Enumerable.Range(0, result.Count).Where(Guided))
        {
            TensorPrimitives.MultiplyAdd(byGather![i], (float)GatherWeight, result[i], result[i]);
        }
        CarryMutes(live, positions, result);
        TensorPrimitives.Clamp<float>(result.Values, float.MinValue, float.MaxValue, result.Values);
        return result;
    }

    /// <summary>Such as "normal moveout at 1,500 to 2,480 m/s".</summary>
    public string InWords()
    {
        static string Range(IEnumerable<double> velocities) =>
            Math.Round(velocities.Min()) == Math.Round(velocities.Max())
                ? $" at {velocities.Min():N0} m/s"
                : $" at {velocities.Min():N0} to {velocities.Max():N0} m/s";
        string Of(KrigingParameters approach) =>
            approach.Moveout switch
            {
                MoveoutKind.Normal => approach + Range(Zones.SelectMany(zone => zone.Stacking.Velocities)),
                MoveoutKind.Linear => approach + Range(Zones.Select(zone => zone.Linear)),
                _ => approach.ToString(),
            };
        return string.Join(" and ", Shares.Select(share => Of(share.Approach)).Distinct());
    }

    // A mute follows the offset. So a trace is muted as far as the live ones are that lie nearest to it on either side in offset.
    private void CarryMutes(PlacedTraces live, Stations[] positions, Panel result)
    {
        const int Shortest = 3;
        const int Neighbours = 4;
        int samples = result.Samples;
        int[] tops = [.. Enumerable.Range(0, live.Count).Select(i => Math.Max(0, live.Samples[i].IndexOfAnyExcept(0)))];
        int[] bottoms = [.. Enumerable.Range(0, live.Count).Select(i => samples - 1 - live.Samples[i].LastIndexOfAnyExcept(0))];
        if (tops.Concat(bottoms).Max() < Shortest)
        {
            return;
        }
        for (int i = 0; i < positions.Length; i++)
        {
            var target = positions[i];
            double Beyond(int trace) => live.Stations[trace].Offset.Magnitude - target.Offset.Magnitude;
            int[] order =
            [
                .. Enumerable
                    .Range(0, live.Count)
                    .OrderBy(trace => 4 * Math.Abs(Beyond(trace)) + (live.Stations[trace].Midpoint - target.Midpoint).Magnitude),
            ];
            int[] nearer = [.. order.Where(trace => Beyond(trace) <= Scales.Spacing / 4).Take(Neighbours / 2)];
            int[] farther = [.. order.Where(trace => Beyond(trace) >= -Scales.Spacing / 4).Take(Neighbours / 2)];
            int Length(int[] lengths, int[] inner) =>
                inner.Length > 0 && nearer.Concat(farther).Min(trace => lengths[trace]) is >= Shortest and var length ? length : 0;
            result[i][..Length(tops, nearer)].Clear();
            result[i][^Length(bottoms, farther)..].Clear();
        }
    }
}
