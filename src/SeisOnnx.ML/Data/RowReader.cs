using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Metrics;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Data;

/// <summary>A chain's result for one panel, with its scores if the chain measures them.</summary>
internal sealed record ResultRow(SeismicPanel Panel, Recovery Whole, Recovery Removed, Similarity Similarity);

internal static class RowReader
{
    public static IEnumerable<ResultRow> Read(IDataView view)
    {
        string[] required =
        [
            nameof(SeismicPanel.Samples),
            nameof(SeismicPanel.Shape),
            nameof(SeismicPanel.States),
            nameof(SeismicPanel.Window),
        ];
        var energies = view.Schema.GetColumnOrNull(nameof(MeasureStage.Output.Energies));
        string[] alike =
        [
            nameof(SimilarityStage.Output.Ssim),
            nameof(SimilarityStage.Output.MsSsim),
            nameof(SimilarityStage.Output.MsSsimScales),
        ];
        alike = alike.All(name => view.Schema.GetColumnOrNull(name) is not null) ? alike : [];
        // A set of one, because the default cursor reads ahead on other threads, which multiplies the memory.
        using var cursor = view.GetRowCursorSet(
            [
                .. required.Concat(alike).Select(name => view.Schema[name]),
                .. energies is { } column ? [column] : (DataViewSchema.Column[])[],
            ],
            1
        )[0];
        var (samples, shape, states, window) = (
            Column<float>(cursor, required[0]),
            Column<int>(cursor, required[1]),
            Column<byte>(cursor, required[2]),
            Column<int>(cursor, required[3])
        );
        var scores = energies is null ? () => new double[6] : Column<double>(cursor, energies.Value.Name);
        var (ssim, msSsim, scales) =
            alike.Length == 0
                ? (() => 0, () => 0, () => 0)
                : (Value<double>(cursor, alike[0]), Value<double>(cursor, alike[1]), Value<int>(cursor, alike[2]));
        while (cursor.MoveNext())
        {
            double[] e = scores();
            yield return new(
                new SeismicPanel
                {
                    Samples = samples(),
                    Shape = shape(),
                    States = states(),
                    Window = window(),
                },
                new(e[0], e[1], (long)e[2]),
                new(e[3], e[4], (long)e[5]),
                new(ssim(), msSsim(), scales())
            );
        }
    }

    private static Func<T> Value<T>(DataViewRow row, string name)
        where T : struct
    {
        var getter = row.GetGetter<T>(row.Schema[name]);
        return () =>
        {
            T value = default;
            getter(ref value);
            return value;
        };
    }

    private static Func<T[]> Column<T>(DataViewRow row, string name)
    {
        var getter = row.GetGetter<VBuffer<T>>(row.Schema[name]);
        VBuffer<T> buffer = default;
        return () =>
        {
            getter(ref buffer);
            var values = new T[buffer.Length];
            buffer.CopyTo(values);
            return values;
        };
    }
}
