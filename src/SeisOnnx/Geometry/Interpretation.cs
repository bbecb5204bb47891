using SeisOnnx.Files;

namespace SeisOnnx.Geometry;

/// <summary>How an indexed file is read: what lies beside what, and what is corrected on the way in and put back on the way out.</summary>
internal sealed record Interpretation(TraceTable Table, SurveyGeometry Geometry, Corrections Corrections)
{
    /// <summary>What was found in the samples, times and scales that a plain file does not have, in sentences.</summary>
    public IReadOnlyList<string> Remarks { get; private init; } = [];

    /// <summary>The time axis of all grids, if each is not to have only the stretch that its own traces recorded.</summary>
    public Extent? CommonTimes { get; private init; }

    /// <summary>Whether the delays vary but were found not to describe the samples.</summary>
    public bool IgnoresDelays { get; private init; }

    /// <summary>Whether it is just the file's traces as they are stored, grouped by the standard keys.</summary>
    public bool IsPlain => !HasOddTraces && Corrections.AreNone && !Geometry.Regrouped && !Geometry.Refined;

    private bool HasOddTraces { get; init; }

    /// <summary>For a file of velocities or labels, whose values are what they are.</summary>
    public static Interpretation OfValues(TraceFile file, TraceIndex index, SurveyGeometry geometry, Work work) =>
        new(new TraceTable(file, index, geometry, RecordingDelays.Find(file.Layout, index), null, work), geometry, Corrections.None);

    /// <summary>For seismic data. What has to be assumed is added to the file's warnings.</summary>
    public static Interpretation Of(TraceFile file, TraceIndex index, SurveyGeometry geometry, ReadOptions options, Work work)
    {
        List<string> findings = [];
        bool oddTraces = DataRemarks.ReportTraces(file, index, findings);
        if (index.Count(TraceState.Missing) > 0)
        {
            geometry = options.Extrapolate ? geometry : Outline.Trim(geometry, file, index);
            bool inFileOrder = GatherKey.Parse(options) is { Field: null };
            geometry = inFileOrder ? geometry : UnevenSpacing.Apply(geometry, index, new NeighbourMisfit(file, index));
        }
        float[]? scales = Weighting.Find(file, index, geometry, findings);
        double[]? delays = RecordingDelays.Find(file.Layout, index);
        bool vary = delays is not null && RecordingDelays.VaryWithinAGrid(delays, geometry);
        bool aligns = vary && RecordingDelays.AreTrue(delays!, file, index, geometry, findings);
        var corrections = new Corrections
        {
            Scales = scales,
            Shifts = aligns ? TimeShifts.Of(delays!, file.Layout, geometry) : null,
            RemovesLevel = DataRemarks.HasLargeMean(index.Totals, file.Layout.Samples),
            KeepsPositive = DataRemarks.AreEnvelopes(index.Totals, file.Layout.Samples),
        };
        if (corrections.RemovesLevel)
        {
            findings.Add("Its traces have a large mean, which is removed for processing and then put back.");
        }
        if (corrections.KeepsPositive)
        {
            findings.Add("Its samples are never negative, like envelopes, and results are kept so.");
        }
        return new(new TraceTable(file, index, geometry, delays, scales, work), geometry, corrections)
        {
            Remarks = findings,
            HasOddTraces = oddTraces,
            IgnoresDelays = vary && !aligns,
        };
    }

    /// <summary>The same with other grids, whose traces may need other shifts.</summary>
    public Interpretation Arranged(SurveyGeometry geometry, bool commonTime)
    {
        bool aligns = Table.DelaysVary && !IgnoresDelays && (commonTime || RecordingDelays.VaryWithinAGrid(Table.Delays, geometry));
        var shifts = aligns ? TimeShifts.Of(Table.Delays, Table.File.Layout, geometry) : null;
        return this with
        {
            Geometry = geometry,
            Corrections = Corrections with { Shifts = shifts },
            CommonTimes = commonTime ? shifts?.Covering(geometry.Grids.SelectMany(grid => grid.Members)) : null,
        };
    }
}
