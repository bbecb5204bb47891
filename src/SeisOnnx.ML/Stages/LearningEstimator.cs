using Microsoft.ML;
using SeisOnnx.Numerics;

namespace SeisOnnx.ML.Stages;

/// <summary>An estimator whose <c>Fit</c> learns from the rows, and returns a stock chain with what it learnt, as only that can be saved.</summary>
/// <param name="untaught">The same stages with any settings, which tell the columns.</param>
/// <param name="learn">Reads the rows, and gives the stages with their settings.</param>
internal sealed class LearningEstimator(IEstimator<ITransformer> untaught, Func<IDataView, IEstimator<ITransformer>> learn)
    : IEstimator<ITransformer>
{
    /// <summary>At most this many rows, evenly chosen at random in one reading. The same rows always give the same choice.</summary>
    public static List<SeismicPanel> Sample(IDataView rows, int most, string what, params string[] extras)
    {
        var live = Data.RowReader.Read(rows, extras).Select(row => row.Panel).Where(row => row.ToLive().Contains(true));
        var kept = Subsample.Randomly(live, most, new SeededRandom(0));
        return kept.Count > 0
            ? kept
            : throw new InputException($"Fit learns {what} from its rows, and none has a live trace. Give it real data.");
    }

    public ITransformer Fit(IDataView input) => learn(input).Fit(input);

    public SchemaShape GetOutputSchema(SchemaShape inputSchema) => untaught.GetOutputSchema(inputSchema);
}
