using SeisOnnx.Segy;

namespace SeisOnnx.Multiples;

/// <summary>What one trace's header says of the water, in metres. Zero stands for a blank field.</summary>
/// <param name="WaterDepth">The mean of those at the source and the receiver (bytes 61 and 65).</param>
/// <param name="ReceiverDepth">From the receiver's elevation (byte 41).</param>
internal sealed record WaterHeaders(double WaterDepth, double ReceiverDepth)
{
    // Streamers are towed at up to about 50 m.
    private const double DeepestStreamer = 60;

    // The deepest sea, beyond which the field holds something else.
    private const double DeepestSea = 11_000;

    /// <summary>The sea floor's two-way time, if the depth is given.</summary>
    public double? SeaFloorSeconds => WaterDepth is > 0 and < DeepestSea ? 2 * WaterDepth / MarineLine.WaterVelocity : null;

    public bool IsOnSeaFloor => ReceiverDepth > DeepestStreamer || (WaterDepth > 0 && ReceiverDepth > 0.9 * WaterDepth);

    public static WaterHeaders Of(Survey survey, int trace)
    {
        byte[] header = survey.Table.Header(trace);
        bool bigEndian = survey.File.Layout.Codec.BigEndian;
        double unit = survey.Table.Units.Metres * TraceHeader.Factor(TraceHeader.ElevationScalar.Read(header, bigEndian));
        double Metres(int position) => unit * new HeaderField(position).Read(header, bigEndian);
        double[] depths = [Math.Abs(Metres(61)), Math.Abs(Metres(65))];
        return new(depths.Where(depth => depth > 0).DefaultIfEmpty().Average(), Math.Max(0, -Metres(41)));
    }
}
