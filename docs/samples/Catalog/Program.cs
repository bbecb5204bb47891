// Fits every chain of Chains.cs and saves it, unless it is saved already and is then loaded; and runs it.
// With "jobs" it runs Jobs.cs instead, and with "memory" InMemory.cs.
using Catalog;
using Microsoft.ML;
using SeisOnnx;
using SeisOnnx.ML;

if (args is ["memory"])
{
    InMemory.RestoreDeadShot();
    return 0;
}
if (args is not [("chains" or "jobs") and var what, var linePath, var shotsPath, var folder])
{
    Console.Error.WriteLine("Usage: Catalog chains|jobs COMPLETE-LINE MARINE-SHOTS FOLDER, or Catalog memory");
    return 2;
}

var ml = new MLContext();
Console.WriteLine($"Device: {ml.UseDevice("auto")}.");
Directory.CreateDirectory(folder);
using var line = Survey.Open(linePath);
using var shots = Survey.Open(shotsPath);

if (what == "jobs")
{
    string holed = Path.Combine(folder, "holed.sgy");
    Pipeline.Load("mask").Run(line, holed);
    Jobs.CheckAndReport(holed, folder);
    Jobs.Adapt(holed, folder);
    Jobs.DemultipleInShards(shotsPath, folder);
    Jobs.Regularise(shotsPath, folder);
    Jobs.RestoreAcrossGathers(ml, shotsPath, folder);
    Jobs.CheckDevice();
    Jobs.RestoreSlices(ml);
    Jobs.ShowRows(ml, shotsPath);
    return 0;
}

var chains = new Chains(ml);
foreach (var (name, chain) in chains.ForLine())
{
    Apply(name, line, (ml.Data.LoadWithGeometry(line), chain));
}
string learnt = Path.Combine(folder, "learnt.onnx");
Apply("learning", line, (ml.Data.LoadWithGeometry(line), chains.Learning(learnt)));
Apply("applying", line, (ml.Data.LoadWithGeometry(line), chains.Applying(learnt)));
Apply("demultiple", shots, chains.WithNetwork(shots));
Apply("matched", shots, chains.WithFilter(shots));
Apply("within-gathers", shots, chains.WithinGathers(shots));
Apply("predicted", shots, chains.WithPrediction(shots));
return 0;

void Apply(string name, Survey survey, (IDataView Rows, IEstimator<ITransformer> Chain) sample)
{
    string saved = Path.Combine(folder, $"{name}.zip");
    bool isSaved = File.Exists(saved);
    ITransformer model = isSaved ? ml.Model.Load(saved, out _) : sample.Chain.Fit(sample.Rows);
    if (!isSaved)
    {
        ml.Model.Save(model, sample.Rows.Schema, saved);
    }
    ProcessingResult result = ml.Data.SaveAsSegy(model.Transform(sample.Rows), survey, Path.Combine(folder, $"{name}.sgy"));
    Console.WriteLine(
        $"{name}, {(isSaved ? "loaded" : "fitted")}: {result.RestoredTraces} traces restored, {result.ChangedTraces} remade."
    );
}
