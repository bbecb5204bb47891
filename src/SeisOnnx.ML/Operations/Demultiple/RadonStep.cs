using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.ML.Steps;
using SeisOnnx.Multiples;
using SeisOnnx.Numerics;
using SeisOnnx.Prestack;

namespace SeisOnnx.ML.Operations;

/// <summary>Removes multiples from CMP gathers by their residual moveout, with the high-resolution parabolic Radon transform.</summary>
internal sealed record RadonStep : Step<RadonAnalysis>
{
    private const int GathersForCut = 5;

    /// <summary>A file of stacking velocities, for gathers before NMO. The output is before NMO too. Without it, they must be after NMO.</summary>
    public string? Velocity { get; init; }

    /// <summary>An event that NMO leaves later than this at the reference offset is a multiple. Without it, it is found.</summary>
    [Range(0.001, 10_000.0)]
    public double? CutMs { get; init; }

    /// <summary>The offset at which the cut is measured. The default is the farthest.</summary>
    [Range(1.0, 1e6)]
    public double? ReferenceOffsetMetres { get; init; }

    /// <summary>The sea floor's time. Nothing changes before twice this, and with zero all times are worked on. Without it, it is found.</summary>
    [Range(0.0, 20_000.0)]
    public double? SeaFloorMs { get; init; }

    internal override Phase Phase => Phase.Alone;

    internal override Effects Effects => Effects.RemovesMultiples;

    internal override bool NeedsOwnPass => true;

    internal override bool NeedsGeometry => true;

    internal override IEnumerable<string> Files => Velocity is null ? [] : [Velocity];

    internal override IEnumerable<KeyValuePair<string, string>> Identity(string prefix) =>
        base.Identity(prefix)
            .Select(setting =>
                setting.Key == $"{prefix}velocity" && Velocity is not null ? new(setting.Key, new VelocityFile(Velocity).Hash) : setting
            );

    internal override void Require(PassInput input, Work work) => Placed(MarinePlan.OfMidpoints(input.Survey));

    private protected override RadonAnalysis Analyse(PassInput input, RadonAnalysis given, Work work)
    {
        var known = WithOwnKeys(given);
        var plan = MarinePlan.OfMidpoints(input.Survey);
        var velocities = Placed(plan);
        var inspection = Inspect(plan, velocities, work);
        MarineGather[] full = [.. inspection.Gathers.Where(RadonDemultiple.Suits)];
        if (full.Length == 0)
        {
            throw new InputException(
                $"{input.Survey.Path} has too few traces in its CMP gathers: Radon needs {RadonDemultiple.FewestTraces} live ones at different "
                    + "offsets. Give it a whole line, or pass --gather-by shot to work on shots, which suits flat layers only."
            );
        }
        // An earlier step may have removed the multiple that confirms the sea floor.
        var picks = (
            input.Original.File == input.Survey.File ? inspection : Inspect(MarinePlan.OfMidpoints(input.Original), velocities, work)
        ).Picks();
        int unsuited = plan.CountUnsuited(RadonDemultiple.Suits);
        string?[] doubts =
        [
            OfMoveout(input.Survey, picks, refuse: known.CutMs is null && Velocity is null),
            unsuited == 0
                ? null
                : $"has {unsuited:N0} CMP gathers with fewer than {RadonDemultiple.FewestTraces} live traces, which keep their multiples.",
            SeaFloorFinding.OfWildSamples(inspection),
        ];
        var cut = RadonDemultiple.FindCut(
            Subsample.Evenly(full, GathersForCut),
            known.ReferenceOffsetMetres,
            known.CutMs / 1000,
            known.MostMoveoutMs / 1000
        );
        if (cut.MostMoveout <= cut.Cut)
        {
            throw new InputException(
                $"The cut of {1000 * cut.Cut:0.#} ms is not below mostMoveoutMs, {1000 * cut.MostMoveout:0.#}, so nothing would be removed. Correct either."
            );
        }
        var floor = SeaFloor.IsConfirmedBy(picks) ? SeaFloor.Of(picks) : null;
        return new()
        {
            ReferenceOffsetMetres = cut.ReferenceOffset,
            CutMs = Math.Round(1000 * cut.Cut, 3),
            MostMoveoutMs = Math.Round(1000 * cut.MostMoveout, 3),
            // The wavelet's delay is in the multiple's time once, and not twice.
            SeaFloorMs = known.SeaFloorMs ?? (floor is null ? 0 : SeaFloorFinding.Milliseconds(floor.Shallowest - floor.WaveletDelay / 2)),
            Velocities = velocities,
            Doubts = [.. doubts.OfType<string>()],
        };
    }

    internal override RowPlan Plan(PassInput input, Work work)
    {
        var plan = MarinePlan.OfMidpoints(input.Survey);
        return plan with
        {
            PrimaryTime = (row, time, offset) =>
                VelocityAt(plan, row, Analysis.Velocities) is { } nmo ? double.Hypot(time, offset / nmo.At(time)) : time,
        };
    }

    internal override IEstimator<ITransformer> Estimator(ChainContext chain) => Estimator(chain.Catalog);

    internal IEstimator<ITransformer> Estimator(TransformsCatalog catalog)
    {
        var known = WithOwnKeys(Analysis);
        var settings = new RadonStage.Settings(
            known.ReferenceOffsetMetres,
            known.CutMs / 1000,
            known.MostMoveoutMs / 1000,
            known.SeaFloorMs / 1000,
            known.Velocities ?? Unplaced()
        );
        return new RadonStage().Estimator(catalog, settings).Append(new SubtractStage().Estimator(catalog));
    }

    internal override StepReport Report(FinishedPass done) => new RadonReport(done, Analysis);

    private static VelocityFunction? VelocityAt(MarinePlan plan, int row, Velocities[]? velocities) =>
        RadonStage.VelocityOf(velocities, [.. plan.Survey.Geometry.Grids[row].Members.Select(trace => plan.Survey.Table.Stations[trace])]);

    private static SurveyInspection Inspect(MarinePlan plan, Velocities[]? velocities, Work work) =>
        new(plan.Line, plan.Survey, work, (gather, row) => RadonDemultiple.Flatten(gather, VelocityAt(plan, row, velocities)));

    // On a gather before NMO every primary has moveout, and would be removed.
    private string? OfMoveout(Survey survey, SeaFloorPick[] picks, bool refuse)
    {
        if (2 * picks.Count(pick => pick.Curvature == Curvature.Curved) <= picks.Length)
        {
            return null;
        }
        string cause = Velocity is null
            ? "seems not to have had NMO: its first reflection is curved, so Radon takes primaries for multiples. Give its velocities with --velocity FILE."
            : $"is not flattened by {Velocity}: its first reflection stays curved, so Radon takes primaries for multiples. Check the velocities.";
        return refuse ? throw new InputException($"{survey.Path} {cause} If it has had NMO, give the cut with --cut MS.") : cause;
    }

    private RadonAnalysis WithOwnKeys(RadonAnalysis analysis) =>
        analysis with
        {
            ReferenceOffsetMetres = ReferenceOffsetMetres ?? analysis.ReferenceOffsetMetres,
            CutMs = CutMs ?? analysis.CutMs,
            SeaFloorMs = SeaFloorMs ?? analysis.SeaFloorMs,
        };

    private Velocities[]? Placed(MarinePlan plan)
    {
        if (Velocity is null)
        {
            return null;
        }
        var survey = plan.Survey;
        int[] live = [.. survey.Geometry.Grids.SelectMany(grid => grid.Members).Where(survey.Index.IsLive)];
        var traces = new TraceSet(survey.Table.Stations, live, [], plan.Line.Interval, _ => throw new NotSupportedException());
        return new VelocityFile(Velocity).For(survey, traces);
    }

    // For a chain that is made without a survey.
    private Velocities[]? Unplaced() =>
        Velocity is null ? null
        : new VelocityFile(Velocity).OnlyFunction is { } function ? [new(0, 0, function, function.Velocities[0])]
        : throw new InputException(
            $"The velocities of {Velocity} are placed by a survey's CDP numbers. Give a chain one function for all gathers, or run the pipeline on a file."
        );
}
