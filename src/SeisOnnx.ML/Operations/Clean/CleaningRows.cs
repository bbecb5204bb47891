using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

/// <summary>One row for each gather, or stretch of a line or an inline. Traces stay whole, as hum and bad channels are judged over all their length.</summary>
internal static class CleaningRows
{
    private const int MostSamples = 1 << 19;
    private const int LongestTrace = 1 << 14;

    // Each station is then seen about this often, and the analysis reads no more gathers than the last number.
    private const int Witnesses = 8;
    private const int FewestVoters = 12;
    private const int MostVoters = 128;

    /// <summary>A row as the core takes it.</summary>
    public static RawGather GatherOf(PlacedPanel row) => GatherOf(row, row.SampleInterval, row.Delay, row.Sources, row.Receivers);

    /// <summary>The same from the columns of a <see cref="SurveyPanel"/>.</summary>
    public static RawGather GatherOf(SeismicPanel row, double intervalSeconds, double delaySeconds, double[] sources, double[] receivers)
    {
        var line = row.ToRecorded();
        if (line.Lines > 1)
        {
            throw new InputException(
                "Cleaning takes one line at a time, and a row is a block of a cube. Run the pipeline 'clean' on the file, or make a row of each inline."
            );
        }
        Stations At(int trace) => new(new(sources[2 * trace], sources[2 * trace + 1]), new(receivers[2 * trace], receivers[2 * trace + 1]));
        return new(line, row.ToLive(), intervalSeconds > 0 ? intervalSeconds : 0)
        {
            DelaySeconds = double.IsFinite(delaySeconds) ? delaySeconds : 0,
            Stations = PlacedPanel.OffsetsOf(row, sources, receivers) is null ? null : [.. Enumerable.Range(0, line.Count).Select(At)],
            FirstChannel = row.ToWindow().Traces.Start,
        };
    }

    /// <summary>The survey's rows that are wide enough to show a noise, for its analysis.</summary>
    public static LineSample Sample(Survey survey, Work work)
    {
        var all = WholeTraces(survey);
        int usual = all.Select(window => window.Traces.Count).DefaultIfEmpty().Max() / 2;
        var wide = Array.FindAll(all, window => window.Traces.Count >= usual);
        RawGather Read(int number)
        {
            var row = SurveyPanel.Of(survey, wide[number]);
            return GatherOf(row, row.SampleInterval, row.Delay, row.Sources, row.Receivers);
        }
        return new(wide.Length, Read, work);
    }

    /// <summary>How many gathers should vote on the stations: more where the spread rolls along a long line, and none in a stack.</summary>
    public static int Voters(Survey survey)
    {
        if (survey.Geometry.Kind is not (GeometryKind.Gathers or GeometryKind.Prestack3D) || survey.Geometry.Grids.Count < 2)
        {
            return 0;
        }
        int channels = survey.Geometry.Grids.Max(grid => grid.Places);
        int most = MostVoters * channels / Witnesses;
        int stations =
            survey.File.Layout.HeaderBytes == 0 ? 0 : survey.Table.Stations.Select(trace => trace.Receiver).Distinct().Take(most).Count();
        // A streamer's receivers are somewhere new at each shot, so only its channels can be judged.
        bool towed = survey.Table.Stations.Take(8 * channels).DistinctBy(trace => trace.Receiver).Count() > 7 * channels;
        return towed ? FewestVoters : Math.Clamp(Witnesses * stations / channels, FewestVoters, MostVoters);
    }

    public static PanelWindow[] WholeTraces(Survey survey) =>
        [
            .. from grid in survey.Geometry.Grids.Index()
            let times = survey.Whole(grid.Index).Samples
            from line in Enumerable.Range(0, grid.Item.Lines)
            from traces in Extent.Split(grid.Item.Traces, Math.Clamp(MostSamples / times.Count, 128, 1024), halo: 24)
            from samples in Extent.Split(times.Count, LongestTrace, halo: 512)
            select new PanelWindow(grid.Index, new(line, 1, line, 1), traces, samples.Moved(times.Start))
            {
                GridSize = (grid.Item.Lines, grid.Item.Traces),
            },
        ];
}
