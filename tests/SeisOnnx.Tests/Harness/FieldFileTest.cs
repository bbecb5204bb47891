namespace SeisOnnx.Tests.Harness;

/// <summary>A test of one oddity of field files, on plane events whose true samples are known.</summary>
public abstract class FieldFileTest : FolderTest
{
    internal const int SourcePoint = 17;
    internal const int SourceX = 73;
    internal const int GroupY = 85;
    internal const int Delay = 109;
    internal const int Weighting = 169;

    private string Input => At("in.sgy");

    /// <summary>One trace of the plane events for each position, counted in trace spacings.</summary>
    internal static Panel EventsAt(int traces, Func<int, double> position) =>
        Events.Of(1, traces, 120, (_, trace, t) => Value(position(trace), t));

    internal static double Value(double position, double time) =>
        Math.Round(8000 * Events.Ricker(time - 24 - 0.45 * position) - 6000 * Events.Ricker(time - 90 + 0.25 * position));

    /// <summary>A file of these traces, of which some are zeroed.</summary>
    internal static SegyBuilder Holed(Panel truth, params int[] dead) => new(truth.Keep(truth.Without(dead)));

    internal static void AssertRestored(Panel truth, Panel restored, params int[] dead) =>
        Assert.InRange(Events.Snr(truth, restored, truth.Without(dead)), 20, double.PositiveInfinity);

    internal Panel Restore(SegyBuilder file, params string[] options) => Process("interpolate", file, ["--method", "cubic", .. options]);

    internal Panel Process(string verb, SegyBuilder file, params string[] options)
    {
        var outcome = Run([verb, Write("in.sgy", file), At("out.sgy"), "--json", .. options]);
        Write("result.json", outcome.Output);
        return Load(At("out.sgy"));
    }

    /// <summary>Asserts that <c>info</c> shows a finding for the last input.</summary>
    internal void AssertFound(string words) =>
        Assert.Contains(words, $"{Run("info", Input, "--json").Json["findings"]}", StringComparison.Ordinal);

    /// <summary>Asserts that the last command and <c>info</c> both have a warning in their JSON.</summary>
    internal void AssertWarned(string words)
    {
        var processed = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(At("result.json")))!;
        Assert.Contains(words, $"{processed["warnings"]}", StringComparison.Ordinal);
        Assert.Contains(words, $"{Run("info", Input, "--json").Json["warnings"]}", StringComparison.Ordinal);
    }
}
