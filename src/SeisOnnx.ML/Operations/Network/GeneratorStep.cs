using System.ComponentModel.DataAnnotations;
using Microsoft.ML;
using SeisOnnx.Files;
using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Steps;
using SeisOnnx.NetworkInputs;

namespace SeisOnnx.ML.Operations;

/// <summary>Runs a network, for whichever task its model has.</summary>
internal sealed record GeneratorStep : Step<EnhanceAnalysis>
{
    /// <summary>A shipped model's name, an ONNX file, or the YAML that describes one.</summary>
    public string Model { get; init; } = ModelTask.Interpolate.Name();

    /// <summary>After srme or epsi: where they leave less than this share of what they remove from a shot, the network's correction fades, to nothing at a sixth of it. Above zero, it also drops corrections that are far larger than what they leave.</summary>
    [Range(0.0, 10.0)]
    public double FallBackBelow { get; init; }

    /// <summary>After srme or epsi: where they leave more than this share of what they remove from a shot, as on most field data, the network is not run. Above zero, it also changes nothing before a trace's first multiple.</summary>
    [Range(0.0, 1000.0)]
    public double FallBackAbove { get; init; }

    /// <summary>For a model that widens the band: the frequency in Hz at which the low-pass to undo halves the amplitude. Zero judges it from the data.</summary>
    [Range(0.0, 1e6)]
    public double Corner { get; init; }

    /// <summary>Keeps to float32 on the CPU too, where a model that was exported with --int8 would run in 8-bit integers.</summary>
    public bool Float32 { get; init; }

    internal override bool NeedsGeometry => CornerHz > 0;

    internal override Type? AnalysisType => Scheme.FindCorner is null ? null : base.AnalysisType;

    internal override Phase Phase => Phase.Estimate;

    internal override Effects Effects =>
        Scheme.Task switch
        {
            ModelTask.Interpolate => Effects.FillsMissing,
            ModelTask.Enhance => Effects.Enhances,
            ModelTask.Demultiple => Effects.RemovesMultiples,
            var task => throw new InvalidOperationException($"The effects of the task '{task}' are not declared."),
        };

    // Each of its numbers is zero where it is not set.
    private protected override IEnumerable<KeyValuePair<string, string>> Shown => base.Shown.Where(setting => setting.Value != "0");

    private InputScheme Scheme => Network!.Info.Inputs;

    // A corner that the user stated goes into the chain. One that was judged comes with the rows, so a saved chain does not hold it.
    private double CornerHz => Corner > 0 ? Corner : (Given as EnhanceAnalysis)?.CornerHz ?? 0;

    internal override Step Load(IReadOnlyList<Step> before, IReadOnlyList<Step> after)
    {
        var model = ModelFile.Load(Model);
        if (model.Info.Task == ModelTask.Clean)
        {
            throw new InputException(
                $"{model.Name} is a model for cleaning, which needs more than the network. Name it in the stage 'clean', or use 'seisonnx clean --model'."
            );
        }
        if (model.Info.Task == ModelTask.Apply)
        {
            throw new InputException($"{model.Name} holds a learnt process. Name it in the stage 'apply', or use 'seisonnx apply'.");
        }
        if (Corner > 0 && model.Info.Inputs.FindCorner is null)
        {
            throw new InputException(
                $"The corner of {Corner} Hz would not be used: {model.Name} does not undo a low-pass. Drop the corner, or use the model '{EnhancementModels.Sharpener}'."
            );
        }
        var prediction = before.OfType<PredictionStep>().FirstOrDefault();
        if (prediction is not null)
        {
            model.For(ModelTask.Demultiple);
        }
        else if (after[0].Phase != Phase.Restore || model.Info.Task == ModelTask.Slices)
        {
            // Only an estimate of missing traces can be worked on further.
            model.For(ModelTask.Interpolate);
        }
        var guide = model.Info.Inputs.Guide;
        if (guide is Guide.Multiples or Guide.Prediction && guide != prediction?.Method.Guide)
        {
            string needed = guide == Guide.Multiples ? "srme" : "predict";
            throw new InputException($"{model.Name} needs {guide.InWords()}. Put the stage '{needed}' before its 'normalize'.");
        }
        return this with { Network = model };
    }

    internal override Step For(Survey survey, Action<string> warn)
    {
        if (Network!.Info.Dimensions == 3 && !survey.Geometry.Grids.All(grid => grid.IsCube))
        {
            throw new InputException(
                $"{Network.Name} is a 3D model, and {survey.Path} holds {survey.Description}. Give it a cube, or use a 2D model."
            );
        }
        if (NeedsGeometry)
        {
            survey.RequireInterval();
        }
        if (Network.Warning is { } warning)
        {
            warn(warning);
        }
        return this;
    }

    internal override void Require(PassInput input, Work work) =>
        Supplement(input, Plan(input, work) ?? new(input.Survey, []), work)?.Dispose();

    private protected override EnhanceAnalysis Analyse(PassInput input, EnhanceAnalysis given, Work work)
    {
        if (CornerHz > 0)
        {
            return new() { CornerHz = CornerHz };
        }
        // After degrade, the survey's band is not that of the rows.
        if (given.CornerCyclesPerSample is not null || input.Steps.Any(step => step is DegradeStep))
        {
            return given;
        }
        return Scheme == InputScheme.LocalLevelSharpened
            ? EnhanceAnalysis.Of(input.Survey, work)
            : EnhanceAnalysis.ByGrid(input.Survey, Scheme.FindCorner!, work);
    }

    internal override RowPlan? Plan(PassInput input, Work work) =>
        Effects == Effects.RemovesMultiples && !input.Steps.Any(step => step is PredictionStep) ? MarinePlan.Of(input.Survey) : null;

    internal override Supplement? Supplement(PassInput input, RowPlan plan, Work work)
    {
        if (Scheme.Guide is Guide.Classes or Guide.Probability)
        {
            return ConditionSupplement.For(Network!, input, work);
        }
        return Scheme.FindCorner is null
            ? null
            : new RowSupplement((window, row) => row.BandEdge = Analysis.CornerIn(input.Survey, window.Grid));
    }

    internal override IEstimator<ITransformer> Estimator(ChainContext chain)
    {
        var network = NetworkStages.Estimator(
            Float32 ? chain.Host.Value with { Int8 = false } : chain.Host.Value,
            Network!,
            leastLeftover: FallBackBelow,
            mostLeftover: FallBackAbove
        );
        IEstimator<ITransformer> Told(double corner, string? inHertz) =>
            new BandEdgeStage().Estimator(chain.Catalog, new BandEdgeStage.Edge { BandEdge = corner }, inHertz).Append(network);
        return CornerHz > 0 ? Told(CornerHz, nameof(BandEdgeStage.Edge.BandEdge))
            : Given is EnhanceAnalysis { CornerCyclesPerSample: { } cycles } ? Told(cycles, null)
            : network;
    }

    internal override StepReport? Report(FinishedPass done)
    {
        if (Effects != Effects.Enhances)
        {
            return Effects == Effects.RemovesMultiples && !done.Pass.Steps.Any(step => step is PredictionStep)
                ? new MultiplesReport(done)
                : null;
        }
        if (Scheme.FindCorner is not null)
        {
            return EnhancementReport.OfSharpening(done, Analysis);
        }
        // The output's difference from the input is noise only if nothing else in the pass changed recorded samples.
        bool alone = done.Pass.Steps.Count(step => step.Effects is not (Effects.None or Effects.FillsMissing)) == 1;
        return alone && (Scheme == InputScheme.LocalLevel || Scheme == InputScheme.Denoising) ? EnhancementReport.OfDenoising(done) : null;
    }
}
