using System.Numerics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Cleaning;

/// <summary>A gather's <see cref="LowBand"/> with its geometry. A fine spread is held as a larger and slower copy, which has the same velocities.</summary>
internal sealed class BandGather
{
    /// <summary>A shorter record holds too few periods to tell swell and ground roll from its arrivals.</summary>
    public const int FewestSamples = 48;

    /// <summary>Fewer have no neighbours to be judged by.</summary>
    public const int FewestTraces = 6;

    // The network has seen no finer spacing.
    private const double FinestSpacingMetres = 4;
    private const double LargestScale = 4;

    /// <param name="gather">The gather, whose traces are not read.</param>
    /// <param name="band">Its low band.</param>
    /// <param name="step">The gather's samples for each of the band's.</param>
    public BandGather(RawGather gather, Panel band, double step)
    {
        Recorded = gather;
        Band = band;
        Step = step;
        Scale = LowBand.Interval / (step * gather.IntervalSeconds);
        OffsetVectors = gather.Stations?.Select(trace => Scale * trace.Offset).ToArray();
        OffsetsMetres = OffsetVectors?.Select(offset => offset.Magnitude).ToArray();
    }

    /// <summary>The gather that the band is of, at its own scale.</summary>
    public RawGather Recorded { get; }

    public Panel Band { get; }

    public double Step { get; }

    /// <summary>What times and distances are multiplied by.</summary>
    public double Scale { get; }

    public bool[] Live => Recorded.Live;

    public Complex[]? OffsetVectors { get; }

    public double[]? OffsetsMetres { get; }

    public double SpacingMetres => Scale * Recorded.SpacingMetres;

    public double StartSeconds => Scale * Recorded.DelaySeconds;

    public BandSpectra Spectra => field ??= BandSpectra.Of(Band);

    /// <summary>A map of the band's power around each window of each trace. What is divided by it has had automatic gain control.</summary>
    public Panel Level => field ??= Floored(Cells.Along(Cells.Total(Power), 1, 1));

    public Panel Power => field ??= Spectra.Power();

    /// <summary>The band of a normalised gather, or null if it has too few traces or samples, or no interval.</summary>
    public static BandGather? Of(RawGather gather, bool scaled)
    {
        if (gather.IntervalSeconds <= 0 || gather.Live.Count(true) < FewestTraces)
        {
            return null;
        }
        double most = Math.Clamp(LowBand.Interval / (2 * gather.IntervalSeconds), 1, LargestScale);
        double scale = scaled && gather.SpacingMetres > 0 ? Math.Clamp(FinestSpacingMetres / gather.SpacingMetres, 1, most) : 1;
        double step = LowBand.Interval / scale / gather.IntervalSeconds;
        // Far coarser samples than seconds of seismic time are depths, or no seismic data.
        return step >= 0.5 && LowBand.Samples(gather.Traces.Samples, step) >= FewestSamples
            ? new(gather, LowBand.Of(gather.Traces, step), step)
            : null;
    }

    /// <summary>The time since the shot at a window's centre.</summary>
    public double SecondsAt(int window) => StartSeconds + window * Cells.StepSeconds;

    /// <summary>How far inside a cone each sample lies, or zeros without a cone or offsets.</summary>
    public Panel Inside(Cone? cone) => Inside(cone, Band.Samples, LowBand.Interval);

    /// <summary>The same as a map of windows.</summary>
    public Panel WindowsInside(Cone? cone) => Inside(cone, Spectra.Windows, Cells.StepSeconds);

    // A mute must not be raised to the level of the data.
    private static Panel Floored(Panel level) =>
        level.Combine(1, level, 0, 1e-4f * Statistics.Quantile<float>(Subsample.Evenly(level.Values, 255), 0.7));

    private Panel Inside(Cone? cone, int count, double intervalSeconds)
    {
        var inside = new Panel(1, Band.Traces, count);
        for (int trace = 0; cone is not null && OffsetsMetres is not null && trace < Band.Traces; trace++)
        {
            // Scattered waves ring on beside the source, where no velocity would reach.
            double offset = Math.Max(OffsetsMetres[trace], 20);
            var row = inside[trace];
            for (int t = 0; t < count; t++)
            {
                row[t] = cone.Share(offset, StartSeconds + t * intervalSeconds);
            }
        }
        return inside;
    }
}
