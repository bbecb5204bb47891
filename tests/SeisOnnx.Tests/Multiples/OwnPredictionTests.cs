using SeisOnnx.Signal;
using SeisOnnx.Tests.Harness;
using static SeisOnnx.Tests.Multiples.Gathers;

namespace SeisOnnx.Tests.Multiples;

public sealed class OwnPredictionTests : FolderTest
{
    private static readonly SegyBuilder Data = MarineLines.Towed(true, shots: 3);
    private static readonly Panel Primaries = MarineLines.Towed(false, shots: 3).Traces;

    // Turned by a quarter of a period, 8 ms late, and a thousand times too strong, by less with time.
    private static Panel Prediction
    {
        get
        {
            var turned = TraceFilter.Quadrature(Data.Traces.Minus(Primaries));
            return Events.Of(1, turned.Count, turned.Samples, (_, trace, t) => t < 2 ? 0 : (1300 - 3 * t) * turned[trace][t - 2]);
        }
    }

    [Fact]
    public void A_prediction_with_the_wrong_phase_time_and_strength_is_matched_and_subtracted()
    {
        Run("demultiple", Write("in.sgy", Data), At("out.sgy"), "--prediction", Write("p.sgy", Data with { Traces = Prediction }));
        Assert.InRange(Snr(Primaries, Load(At("out.sgy"))), 18, 60);
    }

    [Fact]
    public void It_needs_no_geometry()
    {
        Run("demultiple", Write("in.npy", Data.Traces), At("out.npy"), "--prediction", Write("p.npy", Prediction));
        Assert.InRange(Snr(Primaries, Load(At("out.npy"))), 18, 60);
    }

    [Fact]
    public void A_file_of_other_traces_is_refused_and_never_overwritten()
    {
        string[] command = ["demultiple", Write("in.sgy", Data), At("out.sgy"), "--prediction", At("p.sgy")];
        Write("p.sgy", Data.Only(Enumerable.Range(0, 60)));
        Refused("has 60 traces of 200 samples, and not 90", command);
        Write("p.sgy", Data.Only(Enumerable.Range(0, 90).Reverse()));
        Refused("is sorted differently", command);
        Refused("takes the place of --method", [.. command, "--method", "srme"]);
        Write("p.sgy", Data);
        Assert.Equal(2, Try("demultiple", At("in.sgy"), At("p.sgy"), "--prediction", At("p.sgy")).Status);
        Assert.Equal(Data.ToBytes(), File.ReadAllBytes(At("p.sgy")));
    }
}
