namespace SeisOnnx.Files;

/// <summary>Where a file ends: after its whole traces, <paramref name="Rest"/> bytes into one of <paramref name="RecordBytes"/>.</summary>
internal readonly record struct Cut(long Whole, long Rest, long RecordBytes);

internal static class Truncation
{
    /// <summary>The layout of the whole traces of a file that is cut short, if the user asked for them; else the refusal.</summary>
    public static TraceLayout Salvage(InputFile file, TraceLayout layout, ReadOptions options, List<string> warnings)
    {
        (long whole, long rest) = Math.DivRem(Math.Max(0, file.Length - layout.FrontBytes), layout.RecordBytes);
        return Salvage(file, layout, new Cut(whole, rest, layout.RecordBytes), options, warnings);
    }

    public static TraceLayout Salvage(InputFile file, TraceLayout layout, Cut cut, ReadOptions options, List<string> warnings)
    {
        long whole = cut.Whole;
        string cause = $"{file.Path} is truncated: trace {whole + 1:N0} ends after {cut.Rest:N0} of its {cut.RecordBytes:N0} bytes.";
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
