using System.Runtime.InteropServices;
using SeisOnnx.Metrics;
using static TorchSharp.torch;

namespace SeisOnnx.Training.Runtime;

/// <summary>
/// Has Torch compute a convolution, both its gradients and a matrix product, and checks them against the sums that define them.
/// On a GPU that takes cuDNN in each direction, cuBLAS, and libtorch's own kernels.
/// </summary>
internal static class TorchProbe
{
    // Rounding to float32 leaves over 110 dB, and to TF32 about 70.
    private const double LeastAgreementDb = 80;

    private const int Channels = 16,
        Side = 8,
        Kernel = 3,
        Taps = Channels * Kernel * Kernel,
        ResultSide = Side - Kernel + 1;

    private static readonly string[] Parts =
    [
        "a test convolution",
        "the gradient of its input",
        "the gradient of its weights",
        "a matrix product",
    ];
    private static readonly float[] Image = Noise(1, Channels * Side * Side);
    private static readonly float[] Weights = Noise(2, Channels * Taps);

    /// <summary>What went wrong, in words that follow "as", or null.</summary>
    public static string? FaultOf(Device device)
    {
        try
        {
            return FaultOf(Computed(device));
        }
        catch (ExternalException error)
        {
            return $"libtorch could not compute a test convolution on it ({error.Message.Split('\n')[0].Trim()})";
        }
    }

    public static string? FaultOf(float[][] results) =>
        Parts
            .Zip(Expected(), results)
            .Where(part => !(Recovery.Of(part.Second, part.Third).SnrDb >= LeastAgreementDb))
            .Select(part => $"libtorch gave a wrong result for {part.First} on it, so libtorch, the driver or the hardware is at fault")
            .FirstOrDefault();

    /// <summary>The gradients are those of half the sum of the result's squares.</summary>
    public static float[][] Expected()
    {
        float[] result = new float[Channels * ResultSide * ResultSide],
            ofImage = new float[Image.Length],
            ofWeights = new float[Weights.Length],
            product = new float[Channels * Channels];
        for (int i = 0; i < result.Length; i++)
        {
            int filter = i / (ResultSide * ResultSide) * Taps;
            int PlaceOf(int tap) =>
                (tap / (Kernel * Kernel) * Side + i / ResultSide % ResultSide + tap / Kernel % Kernel) * Side
                + i % ResultSide
                + tap % Kernel;
            for (int tap = 0; tap < Taps; tap++)
            {
                result[i] += Weights[filter + tap] * Image[PlaceOf(tap)];
            }
            for (int tap = 0; tap < Taps; tap++)
            {
                ofImage[PlaceOf(tap)] += result[i] * Weights[filter + tap];
                ofWeights[filter + tap] += result[i] * Image[PlaceOf(tap)];
            }
        }
        for (int i = 0; i < product.Length * Taps; i++)
        {
            (int entry, int tap) = Math.DivRem(i, Taps);
            product[entry] += Weights[entry / Channels * Taps + tap] * Weights[entry % Channels * Taps + tap];
        }
        return [result, ofImage, ofWeights, product];
    }

    private static float[][] Computed(Device device)
    {
        using var scope = NewDisposeScope();
        using var tracked = enable_grad();
        // The channels lie last, as in training.
        Tensor OnDevice(float[] values, params long[] shape) =>
            tensor(values, shape).movedim([1], [-1]).to(device).contiguous().movedim([-1], [1]).requires_grad_();
        Tensor image = OnDevice(Image, 1, Channels, Side, Side),
            weights = OnDevice(Weights, Channels, Channels, Kernel, Kernel),
            result = nn.functional.conv2d(image, weights),
            filters = weights.flatten(1);
        Tensor[] results = [result, .. autograd.grad([result.Squared().sum().Times(0.5)], [image, weights]), filters.mm(filters.t())];
        return Array.ConvertAll(results, values => values.detach().cpu().contiguous().data<float>().ToArray());
    }

    private static float[] Noise(int seed, int count)
    {
        var random = new SeededRandom(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.Normal())];
    }
}
