using System.Numerics.Tensors;
using System.Text.Json;
using System.Text.Json.Serialization;
using SeisOnnx.Pairs;
using SeisOnnx.Signal;
using static SeisOnnx.NetworkInputs.ModelInput;

namespace SeisOnnx.NetworkInputs;

/// <summary>What a learnt process is given beside the data.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<SecondInput>))]
internal enum SecondInput
{
    None,

    /// <summary>Amplitudes, such as a prediction of multiples.</summary>
    Waves,

    /// <summary>A property, such as a velocity or a mask.</summary>
    Values,
}

/// <summary>
/// The inputs of a network that was taught a process from pairs. The line is divided by its level, a matching filter makes a first estimate,
/// and the network corrects that. The level is multiplied back, so true amplitudes are kept.
/// These numbers were fitted to the pairs. Models, checkpoints and saved chains hold them as JSON, so no key is ever renamed.
/// </summary>
internal sealed record PairedInputs
{
    /// <summary>The half-widths of the level that neighbouring traces share, and of the short envelope that is compared with the level.</summary>
    public const int SharedTraces = 8,
        SharedSamples = 32,
        ShortSamples = 12;

    /// <summary>A trace's own level is at least this share of the shared one. A failed geophone can be that much weaker than its neighbours.</summary>
    public const float LeastOwnShare = 1e-7f;

    /// <summary>The first estimate is shown up to this many times the level.</summary>
    public const float Largest = 30;

    /// <summary>The mark of a line's edges fades by a factor of e over so many traces, and samples.</summary>
    public const float EdgeTraces = 3,
        EdgeSamples = 8;

    /// <summary>If above zero, each trace has a level of its own, with this half-width. The filter then works on traces at one level.</summary>
    public int OwnSamples { get; init; }

    /// <summary>Whether the result has one level whatever the data's, as after automatic gain control.</summary>
    public bool Levelled { get; init; }

    /// <summary>The result's gain at evenly spaced times from the first of <see cref="Samples"/> to the last, between which its logarithm is linear.</summary>
    public float[] Gains { get; init; } = [1];

    /// <summary>The length of the traces that it learnt from.</summary>
    public int Samples { get; init; } = 1;

    public SecondInput Second { get; init; }

    /// <summary>The second input is taken as (value - centre) / size. For waves, that is in the data's units.</summary>
    public float SecondCentre { get; init; }

    public float SecondSize { get; init; } = 1;

    /// <summary>Whether the network is shown each sample's time.</summary>
    public bool Time { get; init; }

    /// <summary>If above zero, it is shown each trace's offset as a share of this many metres.</summary>
    public float FarthestOffset { get; init; }

    /// <summary>How many lines of a cube it sees on each side.</summary>
    public int LinesAside { get; init; }

    /// <summary>A <see cref="PanelFilter"/> for the data, and then one for a second input of waves.</summary>
    public float[] Taps { get; init; } = [];

    /// <summary>Added to the first estimate, as a share of the result's level.</summary>
    public float Bias { get; init; }

    /// <summary>An output of one stands for this share of the result's level.</summary>
    public float Unit { get; init; } = 1;

    public FamiliarData? Familiar { get; init; }

    /// <summary>A hash of the files that it was fitted to.</summary>
    public string Content { get; init; } = "";

    /// <summary>The channels that change their sign with the data, which come first.</summary>
    [JsonIgnore]
    public int Signed => 2 + Count(OwnSamples > 0, Second == SecondInput.Waves) + 2 * LinesAside;

    [JsonIgnore]
    public int Channels => Signed + 2 + Count(Second != SecondInput.None, Time, FarthestOffset > 0);

    /// <summary>Reads what <see cref="ToJson"/> wrote into a model or a checkpoint.</summary>
    public static PairedInputs FromJson(string json, string file)
    {
        string fault =
            $"{file} describes its learnt inputs in a way that this release does not understand. Update SeisOnnx, or learn it again.";
        try
        {
            return JsonSerializer.Deserialize(json, PairedJson.Default.PairedInputs) is { IsSound: true } read
                ? read
                : throw new InputException(fault);
        }
        catch (JsonException error)
        {
            throw new InputException(fault, error);
        }
    }

    private bool IsSound =>
        Gains is [_, ..]
        && Gains.All(gain => gain > 0)
        && Samples > 0
        && OwnSamples >= 0
        && SecondSize > 0
        && LinesAside is >= 0 and <= PairWindows.MostLinesAside
        && (Taps is [] || Taps?.Length == PanelFilter.Taps * (1 + Count(Second == SecondInput.Waves)));

    public string ToJson() => JsonSerializer.Serialize(this, PairedJson.Default.PairedInputs);

    public ModelInput Prepare(Recording recording)
    {
        var line = recording.Data;
        var scaled = Scale(recording);
        var estimate = Estimate(scaled);
        var shown = Over(estimate.Copy(), scaled.ResultLevel);
        TensorPrimitives.Clamp<float>(shown.Values, -Largest, Largest, shown.Values);
        List<Panel> signed = [OwnSamples > 0 ? scaled.Parts[0] : Over(line.Copy(), scaled.Shared), shown];
        List<Panel> unsigned =
        [
            Edges(line, recording.Live),
            Contrast(OwnSamples > 0 ? scaled.Level : Envelope.Rms([line], null, 0, ShortSamples), scaled.Shared),
        ];
        if (OwnSamples > 0)
        {
            signed.Add(Over(line.Copy(), scaled.Shared));
        }
        if (Second == SecondInput.Waves)
        {
            var level = SharedLevel(scaled.Second!, recording.Live);
            signed.Add(Over(scaled.Second!.Copy(), level));
            unsigned.Add(Contrast(level, scaled.Shared));
        }
        else if (Second == SecondInput.Values)
        {
            unsigned.Add(scaled.Second!);
        }
        for (int side = 0; side < 2 * LinesAside; side++)
        {
            signed.Add(recording.Beside?[side] is { } other ? Over(other.Copy(), scaled.Shared) : line.Blank());
            TensorPrimitives.Clamp<float>(signed[^1].Values, -Largest, Largest, signed[^1].Values);
        }
        if (Time)
        {
            float[] times = [.. Enumerable.Range(recording.FirstSample, line.Samples).Select(t => Coordinate((float)t / Samples))];
            unsigned.Add(Filled(line, (_, trace) => times.CopyTo(trace)));
        }
        if (FarthestOffset > 0)
        {
            unsigned.Add(Filled(line, (i, trace) => trace.Fill(Coordinate(recording.Offsets![i] / FarthestOffset))));
        }
        var scale = line.Blank();
        TensorPrimitives.Multiply(scaled.ResultLevel.Values, Unit, scale.Values);
        return new([.. signed, .. unsigned], [estimate], scale);
    }

    /// <summary>All that the filter needs, which is the same whatever its taps.</summary>
    public ScaledLine Scale(Recording recording)
    {
        var line = recording.Data;
        var shared = SharedLevel(line, recording.Live);
        var level = OwnSamples > 0 ? Envelope.Rms([line], null, 0, OwnSamples).Combine(1, shared, LeastOwnShare) : shared;
        var second = Second == SecondInput.None ? null : recording.Guide!.Copy();
        if (second is not null)
        {
            TensorPrimitives.Subtract(second.Values, SecondCentre, second.Values);
            TensorPrimitives.Divide(second.Finite().Values, SecondSize, second.Values);
            Amplitudes.Scale(second.Values, Second == SecondInput.Waves ? -recording.GainPower : 0);
        }
        Panel[] parts = Second == SecondInput.Waves ? [line, second!] : [line];
        float unit = Levelled ? MathF.ScaleB(1, -recording.GainPower) : 1;
        float[] gains = [.. Enumerable.Range(recording.FirstSample, line.Samples).Select(t => unit * GainAt(t))];
        var resultLevel = Filled(line, (i, trace) =>
        {
            gains.CopyTo(trace);
            if (!Levelled)
            {
                TensorPrimitives.Multiply(trace, level[i], trace);
            }
        });
        return OwnSamples > 0
            ? new(shared, level, resultLevel, second, Array.ConvertAll(parts, part => Over(part.Copy(), level)), i => resultLevel[i])
            : new(shared, level, resultLevel, second, parts, _ => gains);
    }

    /// <summary>The matching filter's result.</summary>
    public Panel Estimate(ScaledLine scaled)
    {
        var estimate = scaled.Level.Blank();
        foreach (var (i, part) in scaled.Parts.Take(Taps.Length / PanelFilter.Taps).Index())
        {
            PanelFilter.AddTo(part, Taps.AsSpan(i * PanelFilter.Taps), estimate);
        }
        for (int trace = 0; trace < estimate.Count; trace++)
        {
            TensorPrimitives.Multiply(estimate[trace], scaled.AfterFilter(trace), estimate[trace]);
            TensorPrimitives.MultiplyAdd(scaled.ResultLevel[trace], Bias, estimate[trace], estimate[trace]);
        }
        return estimate;
    }

    private float GainAt(int sample)
    {
        float place = Math.Clamp((float)sample / Samples, 0, 1) * (Gains.Length - 1);
        int before = (int)place;
        return before + 1 == Gains.Length ? Gains[^1] : Gains[before] * MathF.Pow(Gains[before + 1] / Gains[before], place - before);
    }

    // From -1.5 to 1.5 over what was taught, and level beyond it.
    private static float Coordinate(float share) => 3 * Math.Clamp(share, 0, 1) - 1.5f;

    private static int Count(params ReadOnlySpan<bool> flags) => flags.Count(true);

    private static Panel SharedLevel(Panel line, bool[] live)
    {
        var level = Envelope.Rms([line], live, SharedTraces, SharedSamples);
        TensorPrimitives.Add(level.Values, Quiet, level.Values);
        return level;
    }

    // 2 (a - b) / (a + b), which is the logarithm of their ratio where they are near, and is bounded.
    private static Panel Contrast(Panel a, Panel b) => Filled(a, (i, trace) =>
        {
            TensorPrimitives.Add(a[i], b[i], trace);
            TensorPrimitives.Divide(b[i], trace, trace);
            TensorPrimitives.Multiply(trace, -4, trace);
            TensorPrimitives.Add(trace, 2, trace);
        });

    // One on live traces, and more towards the line's edges, where most processes behave otherwise. It is minus one on missing traces.
    private static Panel Edges(Panel line, bool[] live)
    {
        static float Near(int place, int count, float fading) => MathF.Exp(-Math.Min(place, count - 1 - place) / fading);
        float[] down = [.. Enumerable.Range(0, line.Samples).Select(t => 1 + Near(t, line.Samples, EdgeSamples))];
        return Filled(line, (i, trace) =>
        {
            TensorPrimitives.Add(down, Near(i, line.Traces, EdgeTraces), trace);
            trace[..(live[i] ? 0 : trace.Length)].Fill(-1);
        });
    }

    private static Panel Filled(Panel like, Action<int, Span<float>> fill)
    {
        var panel = like.Blank();
        for (int trace = 0; trace < panel.Count; trace++)
        {
            fill(trace, panel[trace]);
        }
        return panel;
    }
}

/// <summary>A line with its levels.</summary>
/// <param name="Shared">The level that neighbouring traces share.</param>
/// <param name="Level">That, or each trace's own.</param>
/// <param name="ResultLevel">The level that the result is expected to have.</param>
/// <param name="Second">The second input, in its standard units.</param>
/// <param name="Parts">What the filter is applied to.</param>
/// <param name="AfterFilter">What a trace is multiplied by after that.</param>
internal sealed record ScaledLine(
    Panel Shared,
    Panel Level,
    Panel ResultLevel,
    Panel? Second,
    Panel[] Parts,
    Func<int, ReadOnlySpan<float>> AfterFilter
);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(PairedInputs))]
internal sealed partial class PairedJson : JsonSerializerContext;
