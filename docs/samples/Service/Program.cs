// Runs a saved chain on gathers over HTTP. The body of a request, and of its answer, is 32-bit floats, trace after trace, with zeros for
// missing traces. A chain that cleans, or has a setting in Hz, needs intervalMs. With firstOffset and spacing, in metres, it knows offsets too.
//   seisonnx run interpolate --save-chain chain.zip
//   dotnet run -- --chain chain.zip --urls http://127.0.0.1:5000 --workers 2 --queue 32 --megabytes 4
//   curl --data-binary @gather.bin --output restored.bin 'http://127.0.0.1:5000/restore?samples=1000&intervalMs=4'
using System.Runtime.InteropServices;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.ML;
using Microsoft.ML;
using SeisOnnx;
using SeisOnnx.ML;
using Service;

var builder = WebApplication.CreateSlimBuilder(args);

// Memory grows with the workers times the largest body. A request that waits has not been read, and one beyond the queue gets a 503.
int mostBytes = builder.Configuration.GetValue("megabytes", 4) << 20;
builder.WebHost.ConfigureKestrel(server => server.Limits.MaxRequestBodySize = mostBytes);
builder.Services.AddRateLimiter(limits => limits.AddConcurrencyLimiter("workers", limit =>
    {
        limit.PermitLimit = builder.Configuration.GetValue("workers", Environment.ProcessorCount);
        limit.QueueLimit = builder.Configuration.GetValue("queue", 32);
    }));

// Requests run side by side, so each run of the network gets one thread.
var ml = new MLContext();
InferenceDevice device = ml.UseDevice(builder.Configuration["device"] ?? "auto", threads: 1);
builder.Services.Configure<MLOptions>(options => options.MLContext = ml);
builder
    .Services.AddPredictionEnginePool<SurveyPanel, SeismicPanel>()
    .FromFile(Path.GetFullPath(builder.Configuration["chain"] ?? "chain.zip"));

var app = builder.Build();

// The pool loads the chain when it is first asked for, which a first request should not wait for.
using var predictor = new Predictor(ml, app.Services.GetRequiredService<PredictionEnginePool<SurveyPanel, SeismicPanel>>());
app.UseRateLimiter();
app.MapGet("/device", device.ToString);
app.MapPost("/restore", Restore).RequireRateLimiting("workers");
app.Run();

async Task<IResult> Restore(HttpRequest request, int samples, double intervalMs = 0, double firstOffset = 0, double spacing = 0)
{
    CancellationToken clientLeft = request.HttpContext.RequestAborted;
    if (request.ContentLength > mostBytes)
    {
        return Results.Text($"A body may have {mostBytes} bytes. Send fewer traces at a time.", statusCode: 413);
    }
    using var body = new MemoryStream();
    await request.Body.CopyToAsync(body, clientLeft);
    if (samples < 1 || body.Length == 0 || body.Length % (sizeof(float) * (long)samples) != 0)
    {
        return Results.BadRequest($"The body has {body.Length} bytes, which are not whole traces of {samples} floats.");
    }
    float[] values = MemoryMarshal.Cast<byte, float>(body.GetBuffer().AsSpan(0, (int)body.Length)).ToArray();
    int traces = values.Length / samples;
    var gather = new SurveyPanel
    {
        Samples = values,
        Shape = [traces, samples],
        SampleInterval = intervalMs / 1000,
        Sources = new double[2 * traces],
        Receivers = [.. Enumerable.Range(0, traces).SelectMany(trace => new[] { firstOffset + trace * spacing, 0 })],
    };
    try
    {
        return Results.Bytes(MemoryMarshal.AsBytes(predictor.Predict(gather, clientLeft).AsSpan()).ToArray());
    }
    catch (InputException fault)
    {
        return Results.BadRequest(fault.Message);
    }
}
