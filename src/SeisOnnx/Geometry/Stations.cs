using System.Numerics;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>A trace's source and receiver as x + iy, in the file's unit of length and with its scalar applied.</summary>
internal readonly record struct Stations(Complex Source, Complex Receiver)
{
    /// <summary>Those of every trace. A NumPy file has none, which shows as zeros.</summary>
    public static Stations[] Of(Survey survey)
    {
        var (layout, all) = (survey.File.Layout, new Stations[survey.Traces]);
        if (layout.HeaderBytes > 0)
        {
            survey.File.Scan($"stations;{survey.Index.Fingerprint}", survey.Opening, (first, count, records) =>
            {
                for (int i = 0; i < count; i++)
                {
                    all[first + i] = Read(records.Slice(i * layout.RecordBytes, TraceHeader.Bytes), layout.Codec.BigEndian);
                }
            }, (first, count) => survey.File.EntriesOf(all, first, count));
        }
        return all;
    }

    private static Stations Read(ReadOnlySpan<byte> header, bool big)
    {
        double factor = TraceHeader.Factor(TraceHeader.CoordinateScalar.Read(header, big));
        return new(
            factor * new Complex(TraceHeader.SourceX.Read(header, big), TraceHeader.SourceY.Read(header, big)),
            factor * new Complex(TraceHeader.GroupX.Read(header, big), TraceHeader.GroupY.Read(header, big))
        );
    }
}
