namespace SeisOnnx;

/// <summary>The bytes of an array that a pass over a file fills for a run of its blocks.</summary>
internal delegate Span<byte> PassArray(int firstBlock, int blocks);

/// <summary>A pass over the blocks of a file, which does nothing but fill arrays.</summary>
/// <param name="Path">The file.</param>
/// <param name="Purpose">Tells the pass from any other that would find something else in the same file.</param>
/// <param name="Blocks">How many the file has.</param>
/// <param name="Visit">Makes the pass over a run of blocks, given the first and their number.</param>
/// <param name="Arrays">The arrays.</param>
internal sealed record FilePass(string Path, string Purpose, int Blocks, Action<int, int> Visit, PassArray[] Arrays);

/// <summary>Lets several processes share the work of a pass.</summary>
internal interface ISharedPasses
{
    void Make(FilePass pass, Work work);
}
