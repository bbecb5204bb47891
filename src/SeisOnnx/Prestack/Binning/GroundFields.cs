using System.Numerics;
using SeisOnnx.Geometry;
using SeisOnnx.Segy;

namespace SeisOnnx.Prestack;

/// <summary>Gives a new trace the elevations, depths, uphole times and statics of the recorded source and receiver that are nearest to its own.</summary>
internal sealed class GroundFields
{
    private readonly Survey _survey;
    private readonly End _source;
    private readonly End _receiver;

    public GroundFields(Survey survey, TraceSet set)
    {
        _survey = survey;
        _source = End.Of(set, trace => trace.Source, [45, 49, 57, 61], [95, 99]);
        _receiver = End.Of(set, trace => trace.Receiver, [41, 53, 65], [97, 101]);
    }

    /// <summary>Writes them in the input's byte order, with the source's elevation scalar.</summary>
    public void Write(Stations trace, Span<byte> header)
    {
        bool big = _survey.File.Layout.Codec.BigEndian;
        byte[] source = _survey.File.ReadHeader(_source.TraceNear(trace.Source));
        byte[] receiver = _survey.File.ReadHeader(_receiver.TraceNear(trace.Receiver));
        long scalar = TraceHeader.ElevationScalar.Read(source, big);
        TraceHeader.ElevationScalar.Write(header, big, scalar == 0 ? 1 : scalar);
        foreach (var (end, from) in (ReadOnlySpan<(End, byte[])>)[(_source, source), (_receiver, receiver)])
        {
            double factor = TraceHeader.Factor(TraceHeader.ElevationScalar.Read(from, big)) / TraceHeader.Factor(scalar);
            foreach (var field in end.Lengths)
            {
                field.Write(header, big, int.CreateSaturating(Math.Round(factor * field.Read(from, big))));
            }
            foreach (var field in end.Times)
            {
                field.Write(header, big, field.Read(from, big));
            }
        }
        // The static that was applied is the source's trace's, with the share of its receiver exchanged.
        long applied = StationHeader.AppliedStatic.Read(source, big);
        long exchanged = StationHeader.GroupStatic.Read(receiver, big) - StationHeader.GroupStatic.Read(source, big);
        StationHeader.AppliedStatic.Write(header, big, applied == 0 ? 0 : short.CreateSaturating(applied + exchanged));
    }

    private sealed record End(int[] Traces, NearestStation Nearest, HeaderField[] Lengths, HeaderField[] Times)
    {
        public static End Of(TraceSet set, Func<Stations, Complex> point, int[] lengths, int[] times)
        {
            int[] traces = [.. set.Live.DistinctBy(trace => point(set.Stations[trace]))];
            return new(
                traces,
                new(Array.ConvertAll(traces, trace => point(set.Stations[trace]))),
                Array.ConvertAll(lengths, at => new HeaderField(at)),
                Array.ConvertAll(times, at => new HeaderField(at, 2))
            );
        }

        public int TraceNear(Complex point) => Traces[Nearest.To(point)];
    }
}
