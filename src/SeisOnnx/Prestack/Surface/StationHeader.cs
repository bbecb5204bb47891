using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Prestack;

/// <summary>What a trace header says of the ground at one end of the trace.</summary>
/// <param name="HeightMetres">The elevation, less the depth of a buried source.</param>
/// <param name="StaticSeconds">The static correction, or zero if byte 103 says that one has been applied.</param>
internal readonly record struct StationHeader(double HeightMetres, double StaticSeconds)
{
    public static readonly HeaderField SourceElevation = new(45);
    public static readonly HeaderField SourceStatic = new(99, 2);
    public static readonly HeaderField GroupStatic = new(101, 2);
    public static readonly HeaderField AppliedStatic = new(103, 2);

    public static (StationHeader Source, StationHeader Receiver) Read(Survey survey, int trace)
    {
        byte[] header = survey.Table.Header(trace);
        var layout = survey.File.Layout;
        long Field(HeaderField field) => field.Read(header, layout.Codec.BigEndian);
        double metres = TraceHeader.Factor(Field(TraceHeader.ElevationScalar)) * survey.Table.Units.Metres;
        double scalar = layout is { Container: Container.Segy, Revision: > 0 } ? TraceTimes.Factor(Field(TraceHeader.TimeScalar)) : 1;
        double seconds = Field(AppliedStatic) == 0 ? scalar / 1000 : 0;
        return (
            new(metres * (Field(SourceElevation) - Field(TraceHeader.SourceDepth)), seconds * Field(SourceStatic)),
            new(metres * Field(TraceHeader.GroupElevation), seconds * Field(GroupStatic))
        );
    }
}
