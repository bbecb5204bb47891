using System.Numerics.Tensors;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.Modelling.Waves;

namespace SeisOnnx.Modelling.Surveys;

/// <summary>
/// Models a survey's shots. Time zero is the wavelet's peak, and in uniform water a 3D record is wavelet(t - r / c) / (4 pi r).
/// A shot is receivers along y, receivers along x, and either samples or each frequency's real and imaginary part.
/// </summary>
internal sealed class Shooter
{
    private const double NodesPerWavelength = 3,
        NodesPerWavelengthOfSlices = 4;

    private readonly SurveySettings _survey;
    private readonly int _stepsPerSample;
    private readonly int _lead;

    // Mirroring both the source and the receivers gives every reflection its ghosts, but the direct wave twice. This models it once.
    private readonly Shooter? _direct;

    /// <param name="survey">The survey.</param>
    /// <param name="earth">Its model.</param>
    /// <param name="name">The file that a fault is blamed on.</param>
    /// <param name="stepsPerSample">The time steps in a sample interval, if not the fewest that will do.</param>
    public Shooter(SurveySettings survey, EarthModel earth, string name, int? stepsPerSample = null)
    {
        _survey = survey;
        if ((TooCoarse(earth) ?? Outside(earth)) is { } fault)
        {
            throw new InputException($"{name}: {fault}");
        }
        _stepsPerSample = stepsPerSample
            ?? (int)Math.Ceiling(survey.Interval / Math.Min(Medium.StableStep(earth), 1 / (survey.PeakFrequency * survey.StepsPerPeriod)));
        _lead = (int)Math.Ceiling(Ricker.Lead / survey.PeakFrequency / survey.Interval);
        double mirrored = survey.Surface == Surface.Ghosts ? Math.Max(survey.Sources.Depth, survey.Receivers.Depth) : 0;
        Medium = new Medium(earth, survey.Interval / _stepsPerSample, survey.Surface == Surface.Free, mirrored);
        _direct =
            survey.Surface == Surface.Ghosts
                ? new(survey with { Surface = Surface.Free }, earth.TopAlone(mirrored), name, _stepsPerSample)
                : null;
    }

    public Medium Medium { get; }

    public long Steps => (long)(_lead + _survey.Samples - 1) * _stepsPerSample;

    /// <summary>Models the given shots, several at once if memory allows, and hands each to <paramref name="receive"/> with its number.</summary>
    public void Shoot(IReadOnlyList<int> shots, Work work, Action<int, Panel> receive)
    {
        int together = Math.Clamp(Math.Min(shots.Count, 50_000_000 / Medium.Cells), 1, work.Threads);
        var (inner, meter) = (work with { Threads = work.Threads / together }, work.Start("Modelling", shots.Count, "shots"));
        (work with { Threads = together }).For(
            shots.Count,
            () => (Own: new Wavefield(Medium), Direct: _direct is null ? null : new Wavefield(_direct.Medium)),
            (i, fields) =>
            {
                var record = Shoot(shots[i], fields.Own, inner);
                receive(shots[i], _direct is null ? record : record.Minus(_direct.Shoot(shots[i], fields.Direct!, inner)));
                meter.Advance(1);
            }
        );
    }

    private Panel Shoot(int shot, Wavefield field, Work work)
    {
        var (source, spread, ghosts) = (_survey.Sources.At(shot), _survey.Receivers, _survey.Surface == Surface.Ghosts);
        var plane = new ReceiverPlane(
            Medium,
            spread.X.From(spread.Towed ? source.X : 0),
            spread.Y.From(spread.Towed ? source.Y : 0),
            Taps.Down(spread.Depth, Medium, ghosts)
        );
        var inject = Injector(field, source, Taps.Down(_survey.Sources.Depth, Medium, ghosts));
        var sums = _survey.Write == Product.Slices ? new SliceSums(_survey, plane, Medium.Step) : null;
        var record = plane.Blank(sums is null ? _survey.Samples : 1);
        field.Clear();
        for (int sample = 1 - _lead; sample < _survey.Samples; sample++)
        {
            for (int step = 0; step < _stepsPerSample; step++)
            {
                double time = (sample - 1) * _survey.Interval + (step + 0.5) * Medium.Step;
                field.Advance(work);
                inject(time);
            }
            if (sample >= 0 || sums is not null)
            {
                plane.Read(field.Pressure, record.Values.AsSpan(sums is null ? sample : 0), record.Samples);
                sums?.Add(sample, record.Values);
            }
        }
        var result = plane.AtReceivers(sums?.Finish() ?? record);
        return float.IsFinite(TensorPrimitives.SumOfSquares(result.Values))
            ? result
            : throw new ArithmeticException(
                $"Shot {shot + 1} grew without bound, which very sharp contrasts can cause. Raise 'stepsPerPeriod', or smooth the model."
            );
    }

    // The source injects volume, at a rate that is the wavelet's integral. That keeps sources and receivers exchangeable at any density.
    private unsafe Action<double> Injector(Wavefield field, (double X, double Y) source, Taps down)
    {
        Taps across = Taps.At(source.X, Medium.X, Medium.Spacing),
            along = Taps.At(source.Y, Medium.Y, Medium.Spacing);
        (int Top, float Weight)[] columns =
        [
            .. from y in along.Weights.Index()
            from x in across.Weights.Index()
            select (((along.First + y.Index) * Medium.X.Count + across.First + x.Index) * Medium.Z.Count, y.Item * x.Item),
        ];
        double unit = 1 / (Medium.Step * (Medium.IsCube ? Medium.Spacing : 1));
        return time =>
        {
            float rate = (float)(unit * Ricker.Integral(time, _survey.PeakFrequency));
            foreach (var (top, weight) in time * _survey.PeakFrequency < 2 * Ricker.Lead ? columns : [])
            {
                for (int k = 0, cell = top + down.First; k < down.Weights.Length; k++, cell++)
                {
                    field.Pressure.Span[cell] += rate * weight * down.Weights[k] * Medium.Modulus.Span[cell];
                }
                if (Medium.FreeSurface)
                {
                    Wavefield.Mirror(field.Pressure.First + top);
                }
            }
        };
    }

    private string? TooCoarse(EarthModel earth)
    {
        bool slices = _survey.Write == Product.Slices;
        double slowest = TensorPrimitives.Min(earth.Velocity.Values),
            highest = slices ? _survey.Frequencies.Max() : Ricker.Highest * _survey.PeakFrequency,
            widest = slowest / highest / (slices ? NodesPerWavelengthOfSlices : NodesPerWavelength);
        static double Down(double value) => Math.Floor(100 * value + 1e-3) / 100;
        return earth.Spacing <= widest * (1 + 1e-5)
            ? null
            : $"a grid of {earth.Spacing} m is too coarse for waves of {highest:G4} Hz at {slowest:N0} m/s, which would disperse. "
                + $"Set 'earth.spacing' to {Down(widest)} m or less{(_survey.Earth is { File: not null, FileSpacing: null } ? $" and 'earth.fileSpacing' to {earth.Spacing}" : "")}, or lower "
                + (
                    slices
                        ? $"'frequencies' to {Down(highest * widest / earth.Spacing)} Hz."
                        : $"'peakFrequency' to {Down(_survey.PeakFrequency * widest / earth.Spacing)} Hz."
                );
    }

    private string? Outside(EarthModel earth)
    {
        var (sources, receivers, grid) = (_survey.Sources, _survey.Receivers, earth.Velocity);
        double[] Ends(Positions own, Positions? towing = null) =>
            [.. from end in (double[])[own.First, own.Last] from shift in towing is null ? [0] : Ends(towing) select end + shift];
        (string Key, double[] Ends, int Nodes)[] axes =
        [
            ("sources.x", Ends(sources.X), grid.Traces),
            ("sources.y", Ends(sources.Y), grid.Lines),
            ("sources.depth", [sources.Depth], grid.Samples),
            ("receivers.x", Ends(receivers.X, receivers.Towed ? sources.X : null), grid.Traces),
            ("receivers.y", Ends(receivers.Y, receivers.Towed ? sources.Y : null), grid.Lines),
            ("receivers.depth", [receivers.Depth], grid.Samples),
        ];
        return axes.Where(axis => axis.Ends.Min() < -1e-6 || axis.Ends.Max() > (axis.Nodes - 1) * earth.Spacing + 1e-6)
            .Select(axis =>
                $"'{axis.Key}' reaches from {axis.Ends.Min()} to {axis.Ends.Max()} m, and the model from 0 to {(axis.Nodes - 1) * earth.Spacing} m. Move the stations, or enlarge the model."
            )
            .FirstOrDefault()
            ?? (
                _survey.Surface != Surface.Absorbing && Math.Min(sources.Depth, receivers.Depth) == 0
                    ? "the pressure at a free surface is zero, so nothing would be recorded. Put sources and receivers below it."
                    : null
            );
    }
}
