using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

/// <summary>Lets stages that bind the time and place of a <see cref="SurveyPanel"/> run on rows that lack some of those columns.</summary>
/// <param name="catalog">The catalog.</param>
/// <param name="stages">The stages.</param>
/// <param name="needsInterval">Whether rows without a sample interval are refused.</param>
internal sealed class PlacedEstimator(TransformsCatalog catalog, IEstimator<ITransformer> stages, bool needsInterval)
    : IEstimator<ITransformer>
{
    public const string IntervalRemedy =
        "Swell and ground roll need it. Give the rows a double SampleInterval in seconds, as SurveyPanel has, or leave those two kinds out.";

    private const string Interval = nameof(PlacedPanel.SampleInterval);

    private static readonly string[] Columns =
    [
        Interval,
        nameof(PlacedPanel.Delay),
        nameof(PlacedPanel.Sources),
        nameof(PlacedPanel.Receivers),
    ];

    public ITransformer Fit(IDataView input) =>
        For(input.Schema.Where(column => !column.IsHidden).Select(column => (column.Name, ItemOf(column.Type)))).Fit(input);

    public SchemaShape GetOutputSchema(SchemaShape inputSchema) =>
        For(inputSchema.Select(column => (column.Name, column.ItemType))).GetOutputSchema(inputSchema);

    private static DataViewType ItemOf(DataViewType type) => type is VectorDataViewType vector ? vector.ItemType : type;

    private IEstimator<ITransformer> For(IEnumerable<(string Name, DataViewType Item)> schema)
    {
        var given = schema.Where(column => Columns.Contains(column.Name)).ToList();
        if (given.Find(column => column.Item != NumberDataViewType.Double) is { Name: { } wrong })
        {
            throw new InputException(
                $"The rows' column {wrong} does not hold doubles, as that of SurveyPanel does. Convert it with ConvertType, or drop it."
            );
        }
        string[] lacking = [.. Columns.Except(given.Select(column => column.Name))];
        if (needsInterval && lacking.Contains(Interval))
        {
            throw new InputException($"The rows have no column {Interval}. {IntervalRemedy}");
        }
        return lacking.Length == 0
            ? stages
            : lacking
                .Aggregate(new BlankPlaceStage().Estimator(catalog), (chain, name) =>
                    chain.Append(catalog.CopyColumns(name, "Blank" + name))
                )
                .Append(stages);
    }
}

[CustomMappingFactoryAttribute("SeisOnnx.BlankPlace.1")]
internal sealed class BlankPlaceStage : Stage<SamplesColumn, BlankPlaceStage.Output>
{
    // A new output is blank already.
    protected override void Map(SamplesColumn input, Output output) { }

    internal sealed class Output
    {
        public double BlankSampleInterval { get; set; }

        public double BlankDelay { get; set; }

        public double[] BlankSources { get; set; } = [];

        public double[] BlankReceivers { get; set; } = [];
    }
}
