// Restores gathers over HTTP. The body of a request, and of its answer, is 32-bit floats, trace after trace, with zeros for missing traces.
//   seisonnx run interpolate --save-chain chain.zip
//   dotnet run -- --chain chain.zip --urls http://127.0.0.1:5000
//   curl --data-binary @gather.bin --output restored.bin 'http://127.0.0.1:5000/restore?samples=1000'
using System.Runtime.InteropServices;
using Microsoft.Extensions.ML;
using Microsoft.ML;
using SeisOnnx;
using SeisOnnx.ML;

var builder = WebApplication.CreateSlimBuilder(args);

// Requests run side by side, so each run of the network gets one thread.
var ml = new MLContext();
InferenceDevice device = ml.UseDevice(builder.Configuration["device"] ?? "auto", threads: 1);
builder.Services.Configure<MLOptions>(options => options.MLContext = ml);
builder
    .Services.AddPredictionEnginePool<SeismicPanel, SeismicPanel>()
    .FromFile(Path.GetFullPath(builder.Configuration["chain"] ?? "chain.zip"));

var app = builder.Build();

// The pool loads the chain when it is first asked for, which a first request should not wait for.
var pool = app.Services.GetRequiredService<PredictionEnginePool<SeismicPanel, SeismicPanel>>();
app.MapGet("/device", device.ToString);
app.MapPost("/restore", Restore);
app.Run();

async Task<IResult> Restore(HttpRequest request, int samples)
{
    // Kestrel refuses a body of more than 30 MB.
    using var body = new MemoryStream();
    await request.Body.CopyToAsync(body);
    if (samples < 1 || body.Length == 0 || body.Length % (sizeof(float) * (long)samples) != 0)
    {
        return Results.BadRequest($"The body has {body.Length} bytes, which are not whole traces of {samples} floats.");
    }
    float[] values = MemoryMarshal.Cast<byte, float>(body.ToArray()).ToArray();
    try
    {
        SeismicPanel restored = pool.Predict(new SeismicPanel { Samples = values, Shape = [values.Length / samples, samples] });
        return Results.Bytes(MemoryMarshal.AsBytes(restored.Samples.AsSpan()).ToArray());
    }
    catch (InputException fault)
    {
        return Results.BadRequest(fault.Message);
    }
}
