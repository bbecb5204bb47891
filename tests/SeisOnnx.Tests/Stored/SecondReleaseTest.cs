using System.IO.Compression;
using SeisOnnx.Metrics;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Stored;

/// <summary>
/// A test of what release 0.2.0 stored in the folder Release0.2, which is never regenerated. Its own folder starts with that release's modelled surveys:
/// a streamer line with dead traces (even), the same with shots that differ (uneven), a line with multiples (marine), four shots without and with noise
/// (quiet, raw), and a blurred section (image).
/// </summary>
public abstract class SecondReleaseTest : FolderTest
{
    /// <summary>Processors differ in their last bits.</summary>
    internal const double SameDb = 50;

    /// <summary>In 8-bit integers, a last bit can move a value by a whole step.</summary>
    internal const double SameInIntegersDb = 30;

    protected SecondReleaseTest() => Extract("surveys.zip");

    internal static string Fixture(string name) => Path.Combine(Repository, "tests/SeisOnnx.Tests/Stored/Release0.2", name);

    /// <summary>Compares what each changed in the input, so that returning the input cannot pass.</summary>
    /// <param name="stored">The fixture with the old result.</param>
    /// <param name="result">Today's samples.</param>
    /// <param name="input">The samples that it was made from, or null if those are other traces.</param>
    /// <param name="leastDb">How well they must agree.</param>
    internal static void AssertOldResult(string stored, float[] result, float[]? input, double leastDb)
    {
        float[] before = StoredRows.Thinned(input ?? new float[result.Length]);
        float[] Change(float[] after) => [.. after.Zip(before, (value, old) => value - old)];
        float[] then = Load(Fixture(stored)).Values;
        float[] now = StoredRows.Thinned(result);
        Assert.Equal(then.Length, now.Length);
        Assert.InRange(Recovery.Of(Change(then), Change(now)).SnrDb, leastDb, double.PositiveInfinity);
    }

    internal void Extract(string archive) => ZipFile.ExtractToDirectory(Fixture(archive), Folder);
}
