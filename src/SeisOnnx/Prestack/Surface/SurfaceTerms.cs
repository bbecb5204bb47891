using System.Numerics;
using System.Numerics.Tensors;
using SeisOnnx.Geometry;
using SeisOnnx.Signal;

namespace SeisOnnx.Prestack;

/// <summary>A value for each of some stations. Any other point has that of the nearest.</summary>
internal sealed record StationValues(double[] X, double[] Y, double[] Values)
{
    private NearestStation? _nearest;

    public static StationValues Of(Complex[] points, IEnumerable<double> values) =>
        new(
            Array.ConvertAll(points, point => point.Real),
            Array.ConvertAll(points, point => point.Imaginary),
            [.. values.Select(value => Math.Round(value, 6))]
        );

    public double At(Complex point) => Values[(_nearest ??= new([.. X.Zip(Y, (x, y) => new Complex(x, y))])).To(point)];

    public StationValues ZeroAt(IReadOnlySet<Complex> points) =>
        this with
        {
            Values = [.. Values.Select((value, i) => points.Contains(new(X[i], Y[i])) ? 0 : value)],
        };
}

/// <summary>Something that each trace has from its source and from its receiver, as a sum.</summary>
internal sealed record StationTerms(StationValues? Sources, StationValues? Receivers)
{
    public static StationTerms? Of(StationValues? sources, StationValues? receivers) =>
        sources is null && receivers is null ? null : new(sources, receivers);

    public double At(Stations trace) => (Sources?.At(trace.Source) ?? 0) + (Receivers?.At(trace.Receiver) ?? 0);

    /// <summary>How much it usually differs from one trace to another.</summary>
    public double Spread()
    {
        static double Variance(double[]? values) =>
            values is null ? 0 : Math.Max(0, values.Average(value => value * value) - Math.Pow(values.Average(), 2));
        return Math.Sqrt(Variance(Sources?.Values) + Variance(Receivers?.Values));
    }

    public StationTerms Without(IReadOnlySet<Complex> shots) => this with { Sources = Sources?.ZeroAt(shots) };
}

/// <summary>What the ground does to a survey's traces, station by station. It is taken out before they are predicted, and put back after.</summary>
internal sealed record SurfaceTerms
{
    /// <summary>The logarithms of the strengths of shots and receivers, if they differ.</summary>
    public StationTerms? LogGains { get; init; }

    /// <summary>The delays in seconds that the headers' statics or elevations tell of, if the traces bear them out.</summary>
    public StationTerms? FieldDelays { get; init; }

    /// <summary>Where those come from: "headers" or "elevations".</summary>
    public string? FieldSource { get; init; }

    /// <summary>The further delays in seconds that the traces show.</summary>
    public StationTerms? ResidualDelays { get; init; }

    /// <summary>If the traces' sign turns at the source: the direction of the offsets that count as positive, in radians from east.</summary>
    public double? PolarityAxis { get; init; }

    public bool HasStatics() => FieldDelays is not null || ResidualDelays is not null;

    /// <summary>The terms that an approach asks for.</summary>
    public SurfaceTerms For(KrigingParameters approach) =>
        this with
        {
            LogGains = approach.StationGains ? LogGains : null,
            FieldDelays = approach.Statics ? FieldDelays : null,
            ResidualDelays = approach.Statics ? ResidualDelays : null,
        };

    /// <summary>What would be known if some shots were dead.</summary>
    public SurfaceTerms Without(IReadOnlySet<Complex> shots) =>
        shots.Count == 0 ? this : this with { LogGains = LogGains?.Without(shots), ResidualDelays = ResidualDelays?.Without(shots) };

    /// <summary>The traces without the terms. They are a copy, unless there are no terms.</summary>
    public PlacedTraces Removed(PlacedTraces traces, double interval)
    {
        if (this == new SurfaceTerms())
        {
            return traces;
        }
        var copy = traces.Samples.Copy();
        Apply(copy, traces.Stations, interval, -1);
        return traces with { Samples = copy };
    }

    public void Restore(Panel traces, Stations[] positions, double interval) => Apply(traces, positions, interval, 1);

    private void Apply(Panel traces, Stations[] positions, double interval, int way)
    {
        for (int i = 0; i < positions.Length; i++)
        {
            var trace = positions[i];
            double delay = (FieldDelays?.At(trace) ?? 0) + (ResidualDelays?.At(trace) ?? 0);
            if (delay != 0)
            {
                Resampling.Read(traces[i].ToArray(), -way * delay / interval, 1, traces[i]);
            }
            bool reversed = PolarityAxis is { } axis && (trace.Offset * Complex.FromPolarCoordinates(1, -axis)).Real < 0;
            TensorPrimitives.Multiply(traces[i], (reversed ? -1 : 1) * (float)Math.Exp(way * (LogGains?.At(trace) ?? 0)), traces[i]);
        }
    }
}
