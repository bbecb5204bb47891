using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

/// <summary>Lets stages that bind the time and place of a <see cref="SurveyPanel"/> run on rows that lack some of those columns.</summary>
/// <param name="catalog">The catalog.</param>
/// <param name="stages">The stages.</param>
/// <param name="needsInterval">Whether rows without a sample interval in seconds are refused.</param>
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
        var guarded = needsInterval ? new IntervalStage().Estimator(catalog).Append(stages) : stages;
        return lacking.Length == 0
            ? guarded
            : lacking
                .Aggregate(new BlankPlaceStage().Estimator(catalog), (chain, name) =>
                    chain.Append(catalog.CopyColumns(name, "Blank" + name))
                )
                .Append(guarded);
    }
}

/// <summary>Passes on a sample interval that can be in seconds, and refuses any other.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Interval.1")]
internal sealed class IntervalStage : Stage<IntervalStage.Column, IntervalStage.Column>
{
    // No seismic record is sampled more coarsely, so such a number is in another unit.
    private const double LongestSeconds = 0.1;

    protected override void Map(Column input, Column output) =>
        output.SampleInterval = input.SampleInterval switch
        {
            > 0 and <= LongestSeconds => input.SampleInterval,
            0 => throw new InputException($"A row's SampleInterval is zero. {PlacedEstimator.IntervalRemedy}"),
            _ => throw new InputException($"A row's SampleInterval is {input.SampleInterval}. Give it in seconds, such as 0.004 for 4 ms."),
        };

    internal sealed class Column
    {
        public double SampleInterval { get; set; }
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
