using System.Buffers.Binary;
using System.Numerics;
using Google.Protobuf;
using SeisOnnx.Reports.Drawing;
using Tensorboard;

namespace SeisOnnx.Training.Checkpoints;

/// <summary>
/// A TensorBoard event file, which grows as a run goes. Each start of the run has its own. TorchSharp's writer needs an imaging library
/// for pictures, so only its message types are used.
/// </summary>
internal sealed class EventLog : IDisposable
{
    private readonly FileStream _file;

    public EventLog(string folder, int firstStep)
    {
        long now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        _file = new(Path.Combine(folder, $"events.out.tfevents.{now}.step{firstStep}"), FileMode.Create, FileAccess.Write, FileShare.Read);
        Append(new Event { FileVersion = "brain.Event:2" });
        // TensorBoard then drops what a killed run wrote after its last checkpoint.
        Append(
            new Event
            {
                Step = firstStep + 1,
                SessionLog = new SessionLog { Status = SessionLog.Types.SessionStatus.Start },
            }
        );
    }

    public void Add(LossRecord record)
    {
        (string Tag, double? Value)[] numbers =
        [
            ("loss/content", record.Loss),
            ("loss/adversarial", record.AdversarialLoss),
            ("loss/discriminator", record.DiscriminatorLoss),
            ("rate", record.Rate),
            ("validation/snrDb", record.ValidationSnrDb),
        ];
        var known = numbers.Where(number => double.IsFinite(number.Value ?? double.NaN));
        Append(record.Step, known.Select(number => new Summary.Types.Value { Tag = number.Tag, SimpleValue = (float)number.Value!.Value }));
    }

    /// <summary>Adds lines of one size side by side, in the colours of the second.</summary>
    public void AddPicture(int step, string tag, Panel[] lines)
    {
        const int Gap = 4,
            MostTraces = 256,
            MostSamples = 512;
        var scale = ColourScale.Amplitude(lines[1]);
        int traces = Math.Min(lines[0].Traces, MostTraces);
        int height = Math.Min(lines[0].Samples, MostSamples);
        int width = lines.Length * (traces + Gap) - Gap;
        byte[] pixels = new byte[width * height];
        for (int i = 0; i < pixels.Length; i++)
        {
            (int line, int trace) = Math.DivRem(i % width, traces + Gap);
            pixels[i] = scale.IndexOf(trace < traces ? lines[line][trace][i / width] : float.NaN);
        }
        var image = new Summary.Types.Image
        {
            Width = width,
            Height = height,
            Colorspace = 3,
            EncodedImageString = ByteString.CopyFrom(Png.Encode(width, pixels, scale.Palette())),
        };
        Append(step, [new Summary.Types.Value { Tag = tag, Image = image }]);
    }

    public void Dispose() => _file.Dispose();

    // CRC-32C, rotated and offset as the TFRecord format has it.
    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        foreach (byte value in bytes)
        {
            sum = BitOperations.Crc32C(sum, value);
        }
        return BitOperations.RotateRight(~sum, 15) + 0xA282EAD8;
    }

    private void Append(int step, IEnumerable<Summary.Types.Value> values) =>
        Append(
            new Event
            {
                Step = step,
                Summary = new Summary { Value = { values } },
            }
        );

    private void Append(Event entry)
    {
        entry.WallTime = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 1000.0;
        byte[] message = entry.ToByteArray();
        Span<byte> frame = stackalloc byte[16];
        BinaryPrimitives.WriteInt64LittleEndian(frame, message.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(frame[8..], Checksum(frame[..8]));
        BinaryPrimitives.WriteUInt32LittleEndian(frame[12..], Checksum(message));
        _file.Write([.. frame[..12], .. message, .. frame[12..]]);
        _file.Flush();
    }
}
