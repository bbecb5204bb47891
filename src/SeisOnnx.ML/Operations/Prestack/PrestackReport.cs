using SeisOnnx.Files;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;
using SeisOnnx.Reports;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Operations;

/// <summary>Says how traces were predicted across gathers.</summary>
internal abstract class KrigingReport(KrigingModel model) : StepReport
{
    public override IEnumerable<object> Findings => [Found];

    protected SurveyScales Scales => model.Scales;

    // The terms that any prediction used.
    private SurfaceTerms Used =>
        (model.Surface ?? new()).For(
            model.Shares[0].Approach with
            {
                Statics = model.Shares.Any(share => share.Approach.Statics),
                StationGains = model.Shares.Any(share => share.Approach.StationGains),
            }
        );

    private (string Source, StationTerms? Delays)[] Statics =>
        Array.FindAll([(Used.FieldSource ?? "", Used.FieldDelays), ("residual", Used.ResidualDelays)], statics =>
            statics.Item2 is not null
        );

    private PrestackFindings Found =>
        new(YamlBinder.NameOf(model.Shares[0].Approach.Moveout), model.Shares.Sum(share => share.Weight), model.GatherWeight)
        {
            Statics = Array.ConvertAll(Statics, statics => statics.Source),
            PolarityTurns = Used.PolarityAxis is not null,
            SlowestMetresPerSecond = model.Zones.Min(zone => zone.Stacking.Velocities.Min()),
            FastestMetresPerSecond = model.Zones.Max(zone => zone.Stacking.Velocities.Max()),
        };

    public override void Describe(Result result)
    {
        var found = Found;
        string text =
            $"over {(Scales.IsAreal ? "3D midpoints and offset vectors" : "midpoint and offset")}, with {model.InWords()}"
            + (found.GatherWeight > 0 ? $"; each gather's own estimate has the weight {found.GatherWeight:F2}" : "")
            + (found.Weight < 0.8 ? $"; little could be predicted, so it is scaled by {found.Weight:F2}" : "");
        result.Add("Across gathers", text, ("acrossGathers", true), ("moveout", found.Moveout), ("gatherWeight", found.GatherWeight));
        if (model.Surface is null)
        {
            return;
        }
        string?[] terms =
        [
            "the decay with time and offset",
            Used.LogGains is { } gains ? $"station gains of {gains.Spread() * 20 / Math.Log(10):F1} dB" : null,
            .. Statics.Select(statics => $"statics of {1000 * statics.Delays!.Spread():F1} ms ({statics.Source})"),
            found.PolarityTurns ? "a polarity that turns at the source" : null,
        ];
        result.Add(
            "Balanced for",
            string.Join(", ", terms.OfType<string>()),
            ("statics", Result.Node(found.Statics)),
            ("polarityTurns", found.PolarityTurns)
        );
    }
}

/// <summary>Shows the gathers about a gap, before and after.</summary>
internal sealed class PrestackReport(KrigingModel model, Survey holed, FinishedPass done) : KrigingReport(model)
{
    public override IReadOnlyList<PageSection> Pictures(Survey? truth)
    {
        var set = PrestackSurvey.Of(holed).Sets[0];
        int[] all = [.. set.Live, .. set.Missing];
        var timed = holed.Arranged(holed.Geometry with { Grids = [TraceGrid.Line("all", all)] }, commonTime: true);
        var whole = timed.Whole(0);
        PrestackView View(int[] traces, TraceFile file, TraceState[] known)
        {
            var reader = new WindowReader(file, timed.Index, timed.Corrections with { RemovesLevel = false });
            Panel Read(int[] chosen) => reader.Read(whole with { Traces = Extent.Whole(chosen.Length) }, chosen, known);
            return new(traces, trace => set.Stations[trace], Read);
        }
        var centre = TraceSet.Centre(Array.ConvertAll(Subsample.Evenly(all, 1000), trace => set.Stations[trace]));
        double Remoteness(Stations trace) =>
            (trace.Midpoint - centre).Magnitude + Math.Abs(trace.Offset.Magnitude - Scales.TypicalOffset / 2);
        int[] restored = Array.FindAll(set.Missing, trace => done.States[trace] == TraceState.Restored);
        var focus = (restored.Length > 0 ? restored : all).Select(trace => set.Stations[trace]).MinBy(Remoteness);
        var before = View(set.Live, holed.File, holed.Index.States);
        var after = View(all, done.Output, done.States);
        return new PrestackPictures(before, after, Scales, (timed.StartTime(whole), set.Interval), Scales.Spacing / 2).All(focus);
    }
}
