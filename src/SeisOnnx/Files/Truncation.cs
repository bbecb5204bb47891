namespace SeisOnnx.Files;

internal static class Truncation
{
    /// <summary>The layout of the whole traces of a file that is cut short, if the user asked for them; else the refusal.</summary>
    public static TraceLayout Salvage(InputFile file, TraceLayout layout, ReadOptions options, List<string> warnings)
    {
        (long whole, long rest) = Math.DivRem(Math.Max(0, file.Length - layout.FrontBytes), layout.RecordBytes);
        string cause = $"{file.Path} is truncated: trace {whole + 1:N0} ends after {rest:N0} of its {layout.RecordBytes:N0} bytes.";
        if (whole == 0 || !options.Salvage)
        {
            throw new InputException(
                cause + "\nCopy the file again" + (whole == 0 ? "." : $", or pass --salvage to process the {whole:N0} whole traces.")
            );
        }
        warnings.Add($"{cause} The {whole:N0} whole traces are used.");
        return layout with { Traces = (int)whole, TrailerBytes = 0, Salvaged = true };
    }
}
