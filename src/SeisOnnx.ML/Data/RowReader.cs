using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Metrics;

namespace SeisOnnx.ML.Data;

/// <summary>A chain's result for one panel, with its scores if the chain measures them.</summary>
internal sealed record ResultRow(SeismicPanel Panel, Recovery Whole, Recovery Removed, Similarity Similarity)
{
    /// <summary>After cleaning, the kinds of noise in each trace.</summary>
    public byte[] Noise { get; init; } = [];

    /// <summary>The frequency of each trace's hum, in cycles a sample.</summary>
    public float[] Hum { get; init; } = [];

    /// <summary>For each trace, the rule that judged it as a channel.</summary>
    public byte[] NoiseRules { get; init; } = [];

    /// <summary>What cleaning measured of the whole row.</summary>
    public float[] NoiseMeasures { get; init; } = [];

    /// <summary>If it was asked for, the standard deviation of each restored sample's error.</summary>
    public float[] Uncertainty { get; init; } = [];

    /// <summary>After a learnt process, what its input was like.</summary>
    public float[] Profile { get; init; } = [];
}

/// <summary>Reads a view's rows one at a time.</summary>
internal static class RowReader
{
    private const string Energies = "Energies",
        InputProfile = "InputProfile",
        Ssim = "Ssim",
        MsSsim = "MsSsim",
        MsSsimScales = "MsSsimScales";

    private static readonly string[] Required = [nameof(SeismicPanel.Samples), nameof(SeismicPanel.Shape)];

    /// <param name="view">Rows with at least the samples and the shape.</param>
    /// <param name="extras">Other columns of <see cref="SeismicPanel"/> that are wanted, of which there is only the guide.</param>
    public static IEnumerable<ResultRow> Read(IDataView view, params string[] extras)
    {
        // An app's own rows may have a column called Noise.
        string[] notes = view.Schema.GetColumnOrNull("WantedNoise") is null
            ? []
            : [nameof(ResultRow.Noise), nameof(ResultRow.Hum), nameof(ResultRow.NoiseRules), nameof(ResultRow.NoiseMeasures)];
        bool uncertain = view.Schema.GetColumnOrNull(nameof(ResultRow.Uncertainty))?.Type.RawType == typeof(VBuffer<float>);
        string[] optional =
        [
            nameof(SeismicPanel.States),
            nameof(SeismicPanel.Window),
            Energies,
            InputProfile,
            Ssim,
            MsSsim,
            MsSsimScales,
            .. notes,
            .. uncertain ? [nameof(ResultRow.Uncertainty)] : (string[])[],
            .. extras,
        ];
        string[] names = [.. Required, .. optional.Where(name => view.Schema.GetColumnOrNull(name) is not null)];
        // A set of one, because the default cursor reads ahead on other threads, which multiplies the memory.
        using var cursor = view.GetRowCursorSet(names.Select(name => view.Schema[name]), 1)[0];
        Func<T[]> Vector<T>(string name) => names.Contains(name) ? VectorOf<T>(cursor, name) : () => [];
        Func<T> Value<T>(string name)
            where T : struct => names.Contains(name) && names.Contains(MsSsimScales) ? ValueOf<T>(cursor, name) : () => default;

        var samples = Vector<float>(nameof(SeismicPanel.Samples));
        var shape = Vector<int>(nameof(SeismicPanel.Shape));
        var states = Vector<byte>(nameof(SeismicPanel.States));
        var window = Vector<int>(nameof(SeismicPanel.Window));
        var guide = Vector<float>(nameof(SeismicPanel.Guide));
        var noise = Vector<byte>(nameof(ResultRow.Noise));
        var hum = Vector<float>(nameof(ResultRow.Hum));
        var rules = Vector<byte>(nameof(ResultRow.NoiseRules));
        var measures = Vector<float>(nameof(ResultRow.NoiseMeasures));
        var uncertainty = Vector<float>(nameof(ResultRow.Uncertainty));
        var profile = Vector<float>(InputProfile);
        var energies = Vector<double>(Energies);
        var ssim = Value<double>(Ssim);
        var msSsim = Value<double>(MsSsim);
        var scales = Value<int>(MsSsimScales);
        while (cursor.MoveNext())
        {
            double[] sums = energies() is { Length: > 0 } measured ? measured : new double[6];
            var panel = new SeismicPanel
            {
                Samples = samples(),
                Shape = shape(),
                States = states(),
                Window = window(),
                Guide = guide(),
            };
            var whole = new Recovery(sums[0], sums[1], (long)sums[2]);
            var removed = new Recovery(sums[3], sums[4], (long)sums[5]);
            yield return new(panel, whole, removed, new(ssim(), msSsim(), scales()))
            {
                Noise = noise(),
                Hum = hum(),
                NoiseRules = rules(),
                NoiseMeasures = measures(),
                Uncertainty = uncertainty(),
                Profile = profile(),
            };
        }
    }

    private static Func<T> ValueOf<T>(DataViewRow row, string name)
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

    public static Func<T[]> VectorOf<T>(DataViewRow row, string name)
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
