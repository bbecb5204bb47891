using System.Runtime.InteropServices;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.Metrics;

namespace SeisOnnx.ML.Data;

/// <summary>New samples for a trace of the file, and the state that they give it. "Damaged" marks a stray sample that was filled.</summary>
internal readonly record struct TraceEdit(int Trace, int FirstSample, TraceState State, float[] Samples);

/// <summary>The noises that were found in a trace of the file, with the frequency of its hum in cycles a sample.</summary>
internal readonly record struct TraceNote(int Trace, NoiseKinds Noise, float HumCycles)
{
    public ChannelRule Rule { get; init; }

    /// <summary>On a row's first trace, what was measured of the whole row, if anything.</summary>
    public float[]? Measures { get; init; }
}

/// <summary>What one row changes in a survey's copy, with the row's scores. This is what a part keeps of a panel.</summary>
internal sealed record PanelPatch(IReadOnlyList<TraceEdit> Edits, Recovery Whole, Recovery Removed, Similarity Similarity)
{
    // A note is stored as an edit with this state: its kinds and its rule stand for the first sample, and its frequency and measures are the samples.
    private const TraceState Noted = (TraceState)byte.MaxValue;

    // A trace's deviations are stored as an edit with this state.
    private const TraceState Doubted = (TraceState)(byte.MaxValue - 1);

    public IReadOnlyList<TraceNote> Notes { get; init; } = [];

    /// <summary>If the uncertainty was asked for, the standard deviations of the restored samples.</summary>
    public IReadOnlyList<TraceEdit> Deviations { get; init; } = [];

    public static PanelPatch Of(Survey survey, ResultRow row)
    {
        var window = row.Panel.ToWindow();
        var core = survey.TracesOf(window).Index().Take(row.Noise.Length).Where(trace => trace.Item >= 0 && window.CoreHolds(trace.Index));
        var notes = core.Select(
            (trace, rank) =>
                new TraceNote(trace.Item, (NoiseKinds)row.Noise[trace.Index], row.Hum[trace.Index])
                {
                    Rule = (ChannelRule)row.NoiseRules.ElementAtOrDefault(trace.Index),
                    Measures = rank == 0 && row.NoiseMeasures.Length > 0 ? row.NoiseMeasures : null,
                }
        );
        var edits = new RowEdits(survey, row.Panel);
        return new([.. edits.All()], row.Whole, row.Removed, row.Similarity)
        {
            Deviations = row.Uncertainty.Length == row.Panel.Samples.Length ? [.. edits.Deviations(row.Uncertainty)] : [],
            Notes = [.. notes.Where(note => note.Noise != NoiseKinds.None || note.Rule != ChannelRule.None || note.Measures is not null)],
        };
    }

    public static PanelPatch Parse(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        Recovery Score() => new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt64());
        var (whole, removed, similarity) = (Score(), Score(), new Similarity(reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt32()));
        List<TraceEdit> edits = [];
        while (reader.BaseStream.Position < bytes.Length)
        {
            edits.Add(new(reader.ReadInt32(), reader.ReadInt32(), (TraceState)reader.ReadByte(), new float[reader.ReadInt32()]));
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(edits[^1].Samples.AsSpan()));
        }
        return new(edits.FindAll(edit => edit.State is not (Noted or Doubted)), whole, removed, similarity)
        {
            Deviations = [.. edits.Where(edit => edit.State == Doubted).Select(edit => edit with { State = TraceState.Restored })],
            Notes =
            [
                .. edits
                    .Where(edit => edit.State == Noted)
                    .Select(edit => new TraceNote(edit.Trace, (NoiseKinds)(byte)edit.FirstSample, edit.Samples[0])
                    {
                        Rule = (ChannelRule)(edit.FirstSample >> 8),
                        Measures = edit.Samples.Length > 1 ? edit.Samples[1..] : null,
                    }),
            ],
        };
    }

    public byte[] ToBytes()
    {
        TraceEdit[] edits =
        [
            .. Edits,
            .. Deviations.Select(edit => edit with { State = Doubted }),
            .. Notes.Select(note => new TraceEdit(
                note.Trace,
                (int)note.Noise | (int)note.Rule << 8,
                Noted,
                [note.HumCycles, .. note.Measures ?? []]
            )),
        ];
        byte[] bytes = new byte[68 + edits.Sum(edit => 13 + 4 * edit.Samples.Length)];
        using var writer = new BinaryWriter(new MemoryStream(bytes));
        foreach (var score in (Recovery[])[Whole, Removed])
        {
            writer.Write(score.SignalEnergy);
            writer.Write(score.ErrorEnergy);
            writer.Write(score.Samples);
        }
        writer.Write(Similarity.Ssim);
        writer.Write(Similarity.MsSsim);
        writer.Write(Similarity.Scales);
        foreach (var edit in edits)
        {
            writer.Write(edit.Trace);
            writer.Write(edit.FirstSample);
            writer.Write((byte)edit.State);
            writer.Write(edit.Samples.Length);
            writer.Write(MemoryMarshal.AsBytes(edit.Samples.AsSpan()));
        }
        return bytes;
    }
}
