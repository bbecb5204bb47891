namespace SeisOnnx;

/// <summary>Bounds on what an input may ask for, checked before anything is allocated. docs/files.md lists them.</summary>
internal static class Limits
{
    public const int Samples = 4_000_000;
    public const int Traces = 1_000_000_000;
    public const int ExtendedTextHeaders = 10_000;
    public const int ExtraTraceHeaders = 1_000;
    public const int PaddedSize = 100;
    public const int CreatedTraces = 200_000_000;
    public const int CreatedPerRecorded = 100;
    public const int ShotFiles = 1_000_000;
    public const int VelocityBytes = 1 << 26;
    public const int GeometryBytes = 1 << 28;
    public const int TableLines = 5_000_000;
    public const int TableLineLength = 1 << 16;
    public const int NpyHeaderBytes = 65_536;
    public const int YamlBytes = 1 << 20;
    public const int YamlDepth = 32;
    public const int YamlNodes = 100_000;
    public const int ModelBytes = 1 << 30;
}
