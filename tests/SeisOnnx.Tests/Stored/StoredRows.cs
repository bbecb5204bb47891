using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.ML;

namespace SeisOnnx.Tests.Stored;

/// <summary>The rows that the stored chains of release 0.2.0 were given. The stored results depend on every number here.</summary>
internal static class StoredRows
{
    /// <summary>A row for each gather, with its geometry.</summary>
    public static SurveyPanel[] Gathers(MLContext ml, Survey survey) =>
        [.. ml.Data.CreateEnumerable<SurveyPanel>(ml.Data.LoadWithGeometry(survey), reuseRowObject: false)];

    /// <summary>Each gather with a guide that is a late, weak and reversed copy of its second half.</summary>
    public static SurveyPanel[] Guided(MLContext ml, Survey survey)
    {
        var rows = Gathers(ml, survey);
        foreach (var row in rows)
        {
            row.Guide = [.. row.Samples.Select((_, i) => i % survey.Samples > survey.Samples / 2 ? -row.Samples[i - 3] / 4 : 0)];
        }
        return rows;
    }

    /// <summary>One row that holds all the gathers.</summary>
    public static SurveyPanel[] Whole(MLContext ml, Survey survey)
    {
        var gathers = Gathers(ml, survey);
        return
        [
            new()
            {
                Samples = [.. gathers.SelectMany(row => row.Samples)],
                Shape = [survey.Traces, survey.Samples],
                SampleInterval = gathers[0].SampleInterval,
                Sources = [.. gathers.SelectMany(row => row.Sources)],
                Receivers = [.. gathers.SelectMany(row => row.Receivers)],
            },
        ];
    }

    public static float[] SamplesOf(IDataView rows) => [.. rows.GetColumn<float[]>(nameof(SeismicPanel.Samples)).SelectMany(row => row)];

    /// <summary>Every eleventh value, which is all that is stored of a result.</summary>
    public static float[] Thinned(float[] values) => [.. values.Where((_, i) => i % 11 == 0)];
}
