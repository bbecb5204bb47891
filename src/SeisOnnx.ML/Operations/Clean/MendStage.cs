using Microsoft.ML.Transforms;
using SeisOnnx.Cleaning;
using SeisOnnx.Geometry;
using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML.Operations;

/// <summary>The settings of <see cref="MendStage"/>.</summary>
/// <param name="Kinds">The noises to remove.</param>
/// <param name="Forced">Those that count as found.</param>
/// <param name="Analysis">The line's, or what the user gave of it.</param>
/// <param name="Analysed">Whether that is whole. If not, each row completes it alone.</param>
internal sealed record MendSettings(NoiseKinds Kinds, NoiseKinds Forced, CleanAnalysis Analysis, bool Analysed);

/// <summary>What <see cref="MendStage"/> hands on. All but the recorded row is in the order of the spread.</summary>
internal class MendedColumns : CleanColumns
{
    /// <summary>The row's <see cref="Cleaner"/> as JSON. The network's stages use the column of settings for their own.</summary>
    public string CleanerSettings { get; set; } = "";

    public byte[] NoiseRules { get; set; } = [];

    public float[] NoiseDrops { get; set; } = [];

    /// <summary>The parts of the row's <see cref="SwellMask"/>, which are empty if it has none.</summary>
    public float[] SwellAllowed { get; set; } = [];

    public float[] SwellCertain { get; set; } = [];

    public bool SwellIsWidespread { get; set; }

    internal SwellMask? Swell(int traces)
    {
        Panel Spectra(float[] values) => new(1, traces, values.Length / traces, values);
        return SwellAllowed is { Length: > 0 } ? new(Spectra(SwellAllowed), Spectra(SwellCertain), SwellIsWidespread) : null;
    }
}

/// <summary>The first half of a <see cref="Cleaner"/>. A row that needs no network is given to it without live traces, which costs nothing.</summary>
[CustomMappingFactoryAttribute("SeisOnnx.Mend.1")]
internal sealed class MendStage : Stage<PlacedPanel, MendedColumns>
{
    protected override void Map(PlacedPanel input, MendedColumns output)
    {
        var settings = input.Read<MendSettings>();
        var gather = CleaningRows.GatherOf(input);
        var analysis = settings.Analysis;
        if (!settings.Analysed)
        {
            analysis = analysis.Completed(new(1, _ => gather, Work.Serial), settings.Kinds, settings.Forced, voters: 0);
        }
        var cleaner = new Cleaner(settings.Kinds, analysis.ToLine()) { ForcesSwell = settings.Forced.HasFlag(NoiseKinds.Swell) };
        var (mended, task) = cleaner.Begin(gather);
        output.CleanerSettings = SettingsJson.Write(cleaner with { Line = cleaner.Line with { Stations = null } });
        output.Recorded = gather.Traces.Values;
        output.RecordedShape = input.Shape;
        output.RecordedStates = SeismicPanel.Encode(input.ToStates());
        output.Mended = mended.Traces.Values;
        output.GainPower = mended.GainPower;
        output.WantedNoise = (int)settings.Kinds;
        output.Noise = Array.ConvertAll(mended.Notes.Kinds, kinds => (byte)kinds);
        output.Hum = mended.Notes.HumCycles;
        output.NoiseRules = Array.ConvertAll(mended.Notes.Rules, rule => (byte)rule);
        output.NoiseDrops = mended.Notes.DropsDb.Values;
        output.SwellAllowed = mended.Swell?.Allowed.Values ?? [];
        output.SwellCertain = mended.Swell?.Certain.Values ?? [];
        output.SwellIsWidespread = mended.Swell?.IsWidespread ?? false;

        var band = task?.Gather.Band ?? new Panel(1, gather.Traces.Count, 1);
        bool[] shown = task?.Gather.Live ?? new bool[band.Count];
        output.Samples = band.Values;
        output.Shape = band.Shape;
        output.States = SeismicPanel.Encode(Array.ConvertAll(shown, live => live ? TraceState.Live : TraceState.Missing));
        output.Guide = (task?.Guide ?? band).Values;
        output.Band = task is null ? [] : band.Values;
        output.BandStep = task?.Gather.Step ?? 0;
    }
}
