using CsCheck;

namespace SeisOnnx.Tests.Harness;

internal static class Property
{
    /// <summary>Checks generated cases that are the same in every run. CsCheck's own <c>Sample</c> seeds only its first case.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> check)
    {
        var random = new PCG(1, 1);
        Assert.All(Enumerable.Range(0, count).Select(_ => cases.Generate(random, null, out Size _)), check);
    }
}
