using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx;
using SeisOnnx.Cleaning;
using SeisOnnx.Masks;
using SeisOnnx.ML;
using SeisOnnx.Training;

namespace Catalog;

/// <summary>Chains of the catalogs' methods. Those for prestack data and slices are in <see cref="Jobs"/>.</summary>
internal sealed class Chains(MLContext ml)
{
    private readonly TransformsCatalog _t = ml.Transforms;

    /// <summary>Chains for a complete stacked line. Each spoils it, repairs it and scores the result.</summary>
    public Dictionary<string, IEstimator<ITransformer>> ForLine() =>
        new()
        {
            ["default"] = Experiment(_t.InterpolateTraces()),
            // The rows get the column Uncertainty too.
            ["uncertain"] = Experiment(_t.InterpolateTraces().Append(_t.EstimateUncertainty())),
            ["network"] = Experiment(Normalized(_t.ApplyGenerator("interpolate").Append(_t.RefineEstimate()))),
            ["linear"] = Experiment(Normalized(_t.InterpolateLinear())),
            ["cubic"] = Experiment(Normalized(_t.InterpolateCubic())),
            ["wiener"] = Experiment(Normalized(_t.InterpolateWiener(passes: 2))),
            ["pocs"] = Experiment(Normalized(_t.InterpolatePocs(iterations: 20))),
            // Fit fine-tunes the network on the traces that the mask leaves.
            ["adapted"] = Experiment(_t.AdaptAndInterpolateTraces(new AdaptOptions { Steps = 2 })),
            // Fit measures the band of the blurred rows, and every later row is sharpened by that.
            ["enhance"] = _t.DegradeImages(corner: 0.1, noise: 0.3)
                .Append(_t.LearnBandEdge())
                .Append(_t.EnhanceImages())
                .Append(_t.MeasureSimilarity()),
            ["clean"] = Pipeline.Load("contaminate").CreateEstimator(_t).Append(_t.CleanTraces(NoiseKinds.All & ~NoiseKinds.GroundRoll)),
            // Settings in Hz follow each row's sample interval.
            ["hertz"] = _t.DegradeImagesInHertz(lowPassHz: 30, noise: 0.5).Append(_t.EnhanceImages()).Append(_t.MeasureSimilarity()),
        };

    /// <summary>Fit teaches a network to undo a blur, with the truth that the blurring stage keeps as its target.</summary>
    public IEstimator<ITransformer> Learning(string modelFile) =>
        _t.DegradeImages(corner: 0.1, noise: 0.1)
            .Append(_t.LearnProcess("Truth", new LearnOptions { Steps = 10 }, onFit: learnt => learnt.SaveModel(modelFile)));

    /// <summary>Runs a model that was learnt before, by that chain or by the tool.</summary>
    public IEstimator<ITransformer> Applying(string modelFile) => _t.ApplyProcess(modelFile);

    /// <summary>SRME's multiples are on the rows already, and the network corrects what they leave.</summary>
    public (IDataView Rows, IEstimator<ITransformer> Chain) WithNetwork(Survey shots) =>
        (ml.Data.LoadWithMultiples(shots), _t.RemoveMultiples());

    /// <summary>One iteration of SRME by hand. Fit learns the filter that matches the bare prediction to the multiples.</summary>
    public (IDataView Rows, IEstimator<ITransformer> Chain) WithFilter(Survey shots) =>
        (ml.Data.LoadWithMultiples(shots, MultipleMethod.SelfConvolution), _t.MatchMultiples().Append(_t.SubtractMultiples()));

    /// <summary>Each shot is predicted from itself, so this chain needs no line.</summary>
    public (IDataView Rows, IEstimator<ITransformer> Chain) WithinGathers(Survey shots) =>
        (ml.Data.LoadWithGeometry(shots), _t.RemoveMultiplesWithinGathers());

    /// <summary>Any prediction in the rows' guide is matched to each shot and subtracted. It could come from another system.</summary>
    public (IDataView Rows, IEstimator<ITransformer> Chain) WithPrediction(Survey shots) =>
        (ml.Data.LoadWithMultiples(shots, MultipleMethod.SelfConvolution), _t.SubtractPrediction());

    /// <summary>For CMP gathers after NMO: whatever is over 60 ms late at the farthest offset is a multiple.</summary>
    public (IDataView Rows, IEstimator<ITransformer> Chain) WithRadon(Survey cmps) =>
        (ml.Data.LoadWithGeometry(cmps), _t.RemoveMultiplesByRadon(new RadonOptions { CutMs = 60 }));

    private EstimatorChain<ITransformer> Normalized(IEstimator<ITransformer> method) =>
        _t.NormalizeAmplitudes().Append(method).Append(_t.RestoreAmplitudes());

    private EstimatorChain<ITransformer> Experiment(IEstimator<ITransformer> repair) =>
        _t.MaskTraces(TraceMask.Random(missing: 0.3, seed: 1)).Append(repair).Append(_t.MeasureRecovery());
}
