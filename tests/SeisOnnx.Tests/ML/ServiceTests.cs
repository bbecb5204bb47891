using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Microsoft.ML;
using SeisOnnx.ML;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.ML;

/// <summary>The sample service, in a process of its own on the loopback address.</summary>
[Trait("Tier", "slow")]
public sealed class ServiceTests : FolderTest
{
    [Fact]
    public Task It_gives_16_concurrent_clients_the_bytes_of_serial_calls() => Serve("interpolate", [], async client =>
        {
            Task<float[]> Restore(Panel gather) => Samples(Post(client, gather));
            Panel[] gathers =
            [
                .. Enumerable.Range(0, 16).Select(i => Events.Planes(20 + i, 60 + 3 * i)).Select(all => all.Keep(all.Without(3, 11))),
            ];
            List<float[]> serial = [];
            foreach (var gather in gathers)
            {
                serial.Add(await Restore(gather));
            }
            Assert.Equal(InterpolateInFloat32(gathers[0]).Values, serial[0]);
            for (int round = 0; round < 3; round++)
            {
                Assert.Equal(serial, await Task.WhenAll(gathers.Select(Restore)));
            }
            using var ragged = new ByteArrayContent(new byte[10]);
            Assert.Equal(HttpStatusCode.BadRequest, (await client.PostAsync("/restore?samples=4", ragged)).StatusCode);
        });

    [Fact]
    public Task It_cleans_as_the_library_does_and_refuses_what_is_beyond_its_limits() =>
        Serve("clean", ["--workers", "1", "--queue", "0", "--megabytes", "1"], async client =>
        {
            // It is too large for a pooled engine.
            var gather = Events.Layers(110, 1000);
            gather[7][300] += 500;
            var ml = new MLContext();
            var rows = ml.Data.LoadFromEnumerable([
                new SurveyPanel
                {
                    Samples = gather.Values,
                    Shape = gather.Shape,
                    SampleInterval = 0.002,
                },
            ]);
            var cleaned = ml.Data.CreateEnumerable<SeismicPanel>(
                ml.Transforms.CleanTraces().Fit(rows).Transform(rows),
                reuseRowObject: false
            );
            float[] served = await Samples(Post(client, gather, "&intervalMs=2"));
            Assert.Equal(cleaned.Single().Samples, served);
            Assert.InRange(served[7300], -10, 10);

            // Each of these announces a body, and waits to be asked for it.
            client.DefaultRequestHeaders.ExpectContinue = true;
            Assert.Equal(HttpStatusCode.RequestEntityTooLarge, await StatusOnceFree(() => Post(client, new Panel(1, 300, 1000))));
            using var slow = new HeldBody();
            var first = StatusOnceFree(() => client.PostAsync("/restore?samples=4", slow));
            await slow.Asked.Task;
            Assert.Equal(HttpStatusCode.ServiceUnavailable, (await Post(client, Events.Layers(8, 50))).StatusCode);
            slow.Released.SetResult();
            Assert.Equal(HttpStatusCode.BadRequest, await first);
        });

    // A worker is free a moment after its answer has arrived.
    private static async Task<HttpStatusCode> StatusOnceFree(Func<Task<HttpResponseMessage>> send)
    {
        while (true)
        {
            using var answer = await send();
            if (answer.StatusCode != HttpStatusCode.ServiceUnavailable)
            {
                return answer.StatusCode;
            }
        }
    }

    private static async Task<HttpResponseMessage> Post(HttpClient client, Panel gather, string query = "")
    {
        using var body = new ByteArrayContent(MemoryMarshal.AsBytes(gather.Values.AsSpan()).ToArray());
        return await client.PostAsync($"/restore?samples={gather.Samples}{query}", body);
    }

    private static async Task<float[]> Samples(Task<HttpResponseMessage> sent)
    {
        using var answer = await sent;
        return MemoryMarshal.Cast<byte, float>(await answer.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync()).ToArray();
    }

    private static async Task<Uri> AddressOf(Process service)
    {
        while (await service.StandardOutput.ReadLineAsync() is { } line)
        {
            if (Regex.Match(line, @"http://127\.0\.0\.1:\d+") is { Success: true } address)
            {
                return new(address.Value);
            }
        }
        throw new InvalidOperationException($"The service ended: {await service.StandardError.ReadToEndAsync()}");
    }

    private async Task Serve(string pipeline, string[] limits, Func<HttpClient, Task> use)
    {
        Run("run", pipeline, "--save-chain", At("chain.zip"));
        string[] command = [Processes.Built("Service"), "--chain", At("chain.zip"), "--device", "cpu", "--urls", "http://127.0.0.1:0"];
        using var service = Processes.Start(Processes.Dotnet, [.. command, .. limits, "--Logging:LogLevel:Microsoft.AspNetCore=Warning"]);
        try
        {
            using var handler = new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) };
            using var client = new HttpClient(handler) { BaseAddress = await AddressOf(service) };
            await use(client);
        }
        finally
        {
            service.Kill();
            await service.WaitForExitAsync();
        }
    }

    /// <summary>A body of broken floats, which keeps a worker waiting until it is released.</summary>
    private sealed class HeldBody : HttpContent
    {
        // The client sends a shorter body even if it is refused.
        private const int Bytes = 2001;

        public TaskCompletionSource Asked { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Released { get; } = new();

        protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context)
        {
            Asked.SetResult();
            await Released.Task;
            await stream.WriteAsync(new byte[Bytes]);
        }

        protected override bool TryComputeLength(out long length)
        {
            length = Bytes;
            return true;
        }
    }
}
