namespace SeisOnnx.Files;

internal static class SharedPasses
{
    /// <summary>Fills the findings from the file's records, or from what other processes found in them.</summary>
    public static void Scan(this ISharedPasses shared, TraceFile file, string purpose, Work work, RecordVisitor visit, PassArray[] findings)
    {
        void Visit(int first, int blocks) => file.Visit(work with { Progress = null }, "", visit, first, blocks);
        shared.Make(new FilePass(file.Path, FormattableString.Invariant($"{purpose};{file.Layout}"), file.Blocks, Visit, findings), work);
    }
}
