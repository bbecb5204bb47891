using SeisOnnx.ML.Onnx;
using SeisOnnx.ML.Operations;
using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Compatibility;

/// <summary>
/// Release 0.2 ran its default interpolator in narrower ranges of integers. Those alone set its model file apart, so putting them back
/// gives the very bytes whose SHA-256 its parts hold.
/// </summary>
internal static class Release02Integers
{
    private const string Ranges =
        "input.0 -6.05 5.84;input.1 -9.23 8.65;input.2 -3.01 2.81;input.3 -4.65 4.42;input.4 -2.42 2.47;input.5 -2.55 2.61;"
        + "input.6 0 1.05;input.7 -1 1;input.8 -4.35 4.5;input.9 -13.1 14.4;input.10 -5.55 5.62;input.11 0 1;stem -3.3 3.22;"
        + "down0 -2.42 2.37;encode1.1a -5.61 5.3;relu3 0 5.3;encode1.1b -2.92 3.16;add5 -3.66 3.6;down1 -3.61 3.31;"
        + "encode2.1a -10.2 7.04;relu8 0 7.04;encode2.1b -6.38 5.9;add10 -7.18 7.01;encode2.2a -23.3 14.1;relu12 0 14.1;"
        + "encode2.2b -8.37 8.37;add14 -9.65 9.77;up1 -4.25 4.28;upsample16 -4.25 4.28;add17 -5.75 5.87;up0 -2.57 3.13;"
        + "upsample19 -2.57 3.13;add20 -4.43 4.82;decode0.1a -9 5.79;relu22 0 5.79;decode0.1b -4.86 4;add24 -4.88 4.71;"
        + "head -5.57 5.54";

    public static IEnumerable<Step> AsThen(Step step) =>
        step is GeneratorStep { Model: "interpolate" } network
            ? [network with { Network = ValueRanges.AddTo(ModelFile.Load(network.Model), Ranges.Replace(';', '\n')) }]
            : [step];
}
