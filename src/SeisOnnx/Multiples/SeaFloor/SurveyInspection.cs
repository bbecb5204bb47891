using System.Numerics.Tensors;
using SeisOnnx.Numerics;

namespace SeisOnnx.Multiples;

/// <summary>Looks at a few gathers from all along a survey, for its sea floor, its band, and whatever makes it unsuitable.</summary>
internal sealed class SurveyInspection
{
    private const int MostGathers = 12;

    private readonly MarineLine _line;
    private readonly Survey _survey;
    private readonly Work _work;
    private readonly WaterHeaders[] _headers;

    /// <param name="line">The gathers.</param>
    /// <param name="survey">With one grid for each.</param>
    /// <param name="work">Threads and cancellation.</param>
    /// <param name="prepare">What is done to each gather first, which it is given with its number.</param>
    public SurveyInspection(MarineLine line, Survey survey, Work work, Func<MarineGather, int, MarineGather>? prepare = null)
    {
        _line = line;
        _survey = survey;
        _work = work;
        // The gathers at a line's ends can have too few traces to tell anything.
        int[] folds = [.. line.Shots.Select(shot => shot.Live.Count(live => live))];
        int least = Math.Max(1, folds.Max() / 2);
        int[] full = [.. Enumerable.Range(0, folds.Length).Where(shot => folds[shot] >= least)];
        int count = Math.Min(MostGathers, full.Length);
        int[] chosen = [.. Enumerable.Range(0, count).Select(i => full[(int)((long)i * (full.Length - 1) / Math.Max(1, count - 1))])];
        Gathers = Array.ConvertAll(chosen, shot => prepare?.Invoke(line.Gather(shot), shot) ?? line.Gather(shot));
        _headers = [.. chosen.Zip(Gathers, (shot, gather) => WaterHeaders.Of(survey, survey.Geometry.Grids[shot][0, gather.Outward()[0]]))];
    }

    /// <summary>In their order along the survey, with the first and the last among them.</summary>
    public IReadOnlyList<MarineGather> Gathers { get; }

    /// <summary>The usual depth of the receivers, if the headers put most of them on the sea floor or far below the surface.</summary>
    public double? DeepReceivers =>
        2 * _headers.Count(header => header.IsOnSeaFloor) > _headers.Length
            ? Statistics.Median(_headers.Select(h => h.ReceiverDepth))
            : null;

    /// <summary>The sea floor's usual time according to the headers.</summary>
    public double? StatedSeaFloor =>
        _headers.Any(header => header.SeaFloorSeconds is not null)
            ? Statistics.Median(_headers.Select(header => header.SeaFloorSeconds).OfType<double>())
            : null;

    /// <summary>The sea floor of each gather that shows one: near a known time, or else wherever it is.</summary>
    public SeaFloorPick[] Picks(double? knownSeconds = null)
    {
        var picks = new SeaFloorPick?[Gathers.Count];
        _work.For(picks.Length, i =>
            picks[i] = knownSeconds is { } known
                ? SeaFloorSearch.At(Gathers[i], known)
                : SeaFloorSearch.Find(Gathers[i], _headers[i].SeaFloorSeconds)
        );
        return [.. picks.OfType<SeaFloorPick>()];
    }

    /// <summary>Where the signal's band ends, in Hz.</summary>
    public double HighestFrequency() =>
        Gathers.Max(gather =>
        {
            var traces = gather.Traces.Copy();
            WildSamples.Remove(traces, gather.Live);
            Signal.Amplitudes.Normalize(traces, gather.Live);
            return SignalBand.Edge(traces) / gather.Interval;
        });

    /// <summary>A trace of the file that has a wild sample, if any has. The file is read only if its largest sample is beyond all that is usual.</summary>
    public int? WildTrace()
    {
        static IEnumerable<float> Peaks(MarineGather gather) =>
            gather.Outward().Select(trace => Math.Abs(TensorPrimitives.MaxMagnitude<float>(gather.Traces[trace])));
        double largest = Math.Max(Math.Abs(_survey.Index.Minimum), Math.Abs(_survey.Index.Maximum));
        if (largest <= WildSamples.Times * (double)Statistics.Median(Gathers.SelectMany(Peaks)))
        {
            return null;
        }
        foreach (var (number, shot) in _line.Shots.Index())
        {
            _work.Cancellation.ThrowIfCancellationRequested();
            if (WildSamples.Remove(shot.Read(), shot.Live) is [var trace, ..])
            {
                return _survey.Geometry.Grids[number][0, trace];
            }
        }
        return null;
    }
}
