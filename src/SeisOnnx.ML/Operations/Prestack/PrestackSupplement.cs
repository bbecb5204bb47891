using SeisOnnx.Geometry;
using SeisOnnx.ML.Steps;
using SeisOnnx.Prestack;
using SeisOnnx.Reports;
using SeisOnnx.Yaml;

namespace SeisOnnx.ML.Operations;

/// <summary>Says how a survey was restored across gathers. After a pass over each gather, it hands that pass's estimates on as the rows' guide.</summary>
internal sealed class PrestackSupplement(PrestackAnalysis recipe, bool followsGathers) : Supplement
{
    public static void Describe(Result result, PrestackAnalysis recipe)
    {
        double weight = recipe.Shares.Sum(share => share.Weight);
        string text =
            $"over {(recipe.Scales.IsAreal ? "3D midpoints and offset vectors" : "midpoint and offset")}, with {recipe.InWords()}"
            + (recipe.GatherWeight > 0 ? $"; each gather's own estimate has the weight {recipe.GatherWeight:F2}" : "")
            + (weight < 0.8 ? $"; little could be predicted, so it is scaled by {weight:F2}" : "");
        result.Add(
            "Across gathers",
            text,
            ("acrossGathers", true),
            ("moveout", YamlBinder.NameOf(recipe.Shares[0].Approach.Moveout)),
            ("gatherWeight", recipe.GatherWeight)
        );
    }

    public override IEnumerable<RowBatch> Extend(RowBatch rows, Work work) => [followsGathers ? rows.Adding(Reopen) : rows];

    public override void Describe(Result result) => Describe(result, recipe);

    private static void Reopen(PanelWindow window, SurveyPanel row)
    {
        row.Guide = row.Samples;
        row.States.AsSpan(window.Traces.Core).Fill((byte)TraceState.Missing);
    }
}
