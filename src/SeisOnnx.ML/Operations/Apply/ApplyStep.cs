using Microsoft.ML;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Data;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;
using SeisOnnx.Pairs;

namespace SeisOnnx.ML.Operations;

/// <summary>Runs a model that 'seisonnx learn' taught a process.</summary>
internal sealed record ApplyStep : Step
{
    /// <summary>The ONNX file.</summary>
    public string? Model { get; init; }

    /// <summary>The second input, if the model learnt with one. A chain takes it from each row's Guide.</summary>
    public string? Guide { get; init; }

    internal override Phase Phase => Phase.Alone;

    internal override Effects Effects => Effects.Remakes;

    internal override bool NeedsOwnPass => true;

    internal override bool NeedsGeometry => Inputs.FarthestOffset > 0;

    internal override string? BeyondChain =>
        Inputs.Second == SecondInput.None ? null : "its guide. Give the chain rows whose Guide holds it.";

    internal override IEnumerable<string> Files => Guide is null ? base.Files : base.Files.Append(Guide);

    internal PairedInputs Inputs => Network!.Info.Inputs.Paired!;

    // The guide counts by its content, which the supplement gives.
    internal override IEnumerable<KeyValuePair<string, string>> Identity(string prefix) => [new($"{prefix}model", Network!.Sha256)];

    internal override Step Load(IReadOnlyList<Step> before, IReadOnlyList<Step> after) =>
        With(
            ModelFile.Load(
                Model ?? throw new InputException("The stage 'apply' needs a model. Set its 'model' to a file that 'seisonnx learn' wrote.")
            )
        );

    internal ApplyStep With(ModelFile model)
    {
        var step = this with { Network = model.For(ModelTask.Apply) };
        return Guide is not null && step.Inputs.Second == SecondInput.None
            ? throw new InputException($"{Guide} would not be used: {model.Name} learnt without a guide. Drop --guide.")
            : step;
    }

    internal override Step For(Survey survey, Action<string> warn)
    {
        string name = Network!.Name;
        double taught = Inputs.Familiar?.IntervalMicroseconds ?? 0;
        if (taught > 0 && survey.SampleIntervalMicroseconds > 0 && Math.Abs(survey.SampleIntervalMicroseconds / taught - 1) > 1e-3)
        {
            throw new InputException(
                $"{survey.Path} has samples {survey.SampleIntervalMicroseconds / 1000} ms apart, and {name} learnt at {taught / 1000} ms, so every frequency would be treated as another. Resample the file, or learn again."
            );
        }
        if (Inputs.Second != SecondInput.None && Guide is null)
        {
            throw new InputException($"{name} learnt with a second input. Pass that of {survey.Path} with --guide FILE.");
        }
        if (Inputs.LinesAside > 0 && !survey.Geometry.Grids.Any(grid => grid.IsCube))
        {
            throw new InputException(
                $"{name} learnt from a cube, and looks at neighbouring inlines, but {survey.Path} holds {survey.Description}. Give it a cube, or learn again with --set data.pairs.linesAside=0."
            );
        }
        if (NeedsGeometry)
        {
            RequireOffsets(survey, warn);
        }
        var whole = survey.Whole(0);
        double start = survey.StartTime(whole with { Samples = default });
        bool elsewhere = whole.Samples.End > 1.02 * Inputs.Samples || Math.Abs(start - Inputs.Familiar?.StartSeconds ?? 0) > 1e-4;
        if ((Inputs.Time || Inputs.Gains.Length > 1) && elsewhere)
        {
            warn(
                $"What {name} does depends on time, and it learnt from {Inputs.Samples:N0} samples starting at {Inputs.Familiar?.StartSeconds} s. {survey.Path} has {whole.Samples.End:N0} from {start} s, so check the result."
            );
        }
        return this;
    }

    internal override void Require(PassInput input, Work work) => Supplement(input, RowPlan.Panels(input.Survey), work)?.Dispose();

    internal override RowPlan Plan(PassInput input, Work work) => new ProfiledPlan(input.Survey, [.. PairWindows.Of(input.Survey)]);

    internal override Supplement? Supplement(PassInput input, RowPlan plan, Work work) =>
        Guide is null ? null : new GuideSupplement(PartnerFile.OpenGuide(Guide, plan.Survey, work), Inputs.Second == SecondInput.Waves);

    internal override IEstimator<ITransformer> Estimator(ChainContext chain)
    {
        var normalize = new ProfileStage().Estimator(chain.Catalog);
        return (NeedsGeometry ? new OffsetsStage().Estimator(chain.Catalog).Append(normalize) : normalize)
            .Append(NetworkStages.Estimator(chain.Host.Value, Network!))
            .Append(new RemakeStage().Estimator(chain.Catalog));
    }

    internal override StepReport Report(FinishedPass done) => new ApplyReport(done, Network!.Name, Inputs.Familiar);

    private void RequireOffsets(Survey survey, Action<string> warn)
    {
        double farthest = survey.Table.Stations.Where((_, trace) => survey.Index.IsLive(trace)).Max(trace => trace.Offset.Magnitude);
        if (farthest == 0)
        {
            throw new InputException(
                $"What {Network!.Name} does depends on offset, and {survey.Path} has neither offsets (byte 37) nor coordinates. Fill those in, or learn again with --set data.pairs.offset=false."
            );
        }
        if (farthest > 1.2 * Inputs.FarthestOffset)
        {
            warn(
                $"{survey.Path} has offsets up to {farthest:N0} m, and {Network!.Name} learnt from those up to {Inputs.FarthestOffset:N0} m. Farther traces are treated as those were."
            );
        }
    }

    /// <summary>Each row's profile is kept as a note on its first trace.</summary>
    private sealed record ProfiledPlan(Survey Survey, IReadOnlyList<PanelWindow> Windows) : RowPlan(Survey, Windows)
    {
        public override PanelPatch PatchOf(ResultRow row)
        {
            var patch = base.PatchOf(row);
            return row.Profile.Length == 0 || patch.Edits.Count == 0
                ? patch
                : patch with
                {
                    Notes = [new(patch.Edits[0].Trace, default, 0) { Measures = row.Profile }],
                };
        }
    }

    private sealed class GuideSupplement(PartnerFile guide, bool areWaves) : Supplement
    {
        public override IEnumerable<KeyValuePair<string, string>> Identity => [new("the guide's content", guide.Fingerprint)];

        public override IEnumerable<RowBatch> Extend(RowBatch rows, Work work) =>
            [rows.Adding((window, row) => row.Guide = guide.Read(window, areWaves).Finite().Values)];

        public override void Dispose()
        {
            guide.Dispose();
            base.Dispose();
        }
    }
}
