// Builds a chain and saves it, unless it is saved already; then loads it with stock ML.NET and runs it over a file.
using Microsoft.ML;
using SeisOnnx;
using SeisOnnx.Masks;
using SeisOnnx.ML;

if (args is not [var input, var output, var saved])
{
    Console.Error.WriteLine("Usage: SavedChain IN OUT CHAIN.zip");
    return 2;
}

var ml = new MLContext();
using var survey = Survey.Open(input);
IDataView line = ml.Data.LoadFromSurvey(survey);

if (!File.Exists(saved))
{
    var chain = ml
        .Transforms.MaskTraces(TraceMask.Random(missing: 0.5, seed: 1))
        .Append(ml.Transforms.NormalizeAmplitudes())
        .Append(ml.Transforms.ApplyGenerator("interpolate"))
        .Append(ml.Transforms.RefineEstimate())
        .Append(ml.Transforms.RestoreAmplitudes())
        .Append(ml.Transforms.MeasureRecovery());
    ml.Model.Save(chain.Fit(line), line.Schema, saved);
}

ITransformer model = ml.Model.Load(saved, out _);
ProcessingResult result = ml.Data.SaveAsSegy(model.Transform(line), survey, output);
Console.WriteLine($"Restored {result.RestoredTraces} traces at {result.Removed?.SnrDb:F2} dB.");
return 0;
