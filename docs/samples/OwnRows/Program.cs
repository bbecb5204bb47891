// Appends the stages to stock ML.NET transforms, over an app's own rows and column names. No file is involved.
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;
using SeisOnnx.ML;

const int Channels = 48,
    Length = 128;

// A dipping event, recorded in double precision. Every fourth channel is dead.
static double Event(int shot, int i) =>
    Math.Sin(0.4 * (i % Length - 0.3 * shot * (i / Length))) * Math.Exp(-Math.Pow((i % Length - 50 - 0.3 * shot * (i / Length)) / 15, 2));
var shots = Enumerable
    .Range(1, 3)
    .Select(shot => new Shot(
        shot,
        [.. Enumerable.Range(0, Channels * Length).Select(i => i / Length % 4 == 2 ? double.NaN : Event(shot, i))]
    ));

var ml = new MLContext();
IDataView rows = ml.Data.LoadFromEnumerable(shots);
var chain = ml
    .Transforms.Conversion.ConvertType("Pressure", nameof(Shot.Volts), DataKind.Single)
    .Append(ml.Transforms.ReplaceMissingValues("Pressure", replacementMode: MissingValueReplacingEstimator.ReplacementMode.DefaultValue))
    .Append(ml.Transforms.MapToPanels(new PanelColumns("Pressure") { SamplesPerTrace = Length }))
    .Append(ml.Transforms.InterpolateTraces())
    .Append(ml.Transforms.CopyColumns(nameof(RepairedShot.Repaired), nameof(SeismicPanel.Samples)));

double worst = double.PositiveInfinity;
foreach (var shot in ml.Data.CreateEnumerable<RepairedShot>(chain.Fit(rows).Transform(rows), reuseRowObject: false))
{
    double[] truth = [.. Enumerable.Range(0, Channels * Length).Select(i => Event(shot.Number, i))];
    double snr = 10 * Math.Log10(truth.Sum(value => value * value) / truth.Zip(shot.Repaired, (a, b) => (a - b) * (a - b)).Sum());
    Console.WriteLine($"Shot {shot.Number}: {snr:F1} dB");
    worst = Math.Min(worst, snr);
}
return worst > 20 ? 0 : 1;

internal sealed record Shot(int Number, double[] Volts);

internal sealed class RepairedShot
{
    public int Number { get; set; }

    public float[] Repaired { get; set; } = [];
}
