using CsCheck;
using SeisOnnx.Files;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Files;

public sealed class SampleCodecTests
{
    [Theory]
    [InlineData(0xC276A000, -118.625)]
    [InlineData(0x41100000, 1)]
    [InlineData(0x40280000, 0.15625)]
    [InlineData(0x42640000, 100)]
    public void Ibm_words_have_their_textbook_values(uint word, double value)
    {
        Assert.Equal(value, IbmFloat.ToDouble(word));
        Assert.Equal(word, IbmFloat.FromDouble(value));
    }

    [Fact]
    public void Vector_ibm_conversion_equals_the_definition_for_any_bits()
    {
        var random = new SeededRandom(1);
        uint[] words = [.. Enumerable.Range(0, 100_003).Select(_ => (uint)random.NextBits() >> random.Pick([0, 0, 0, 4, 12]))];
        float[] values = new float[words.Length];
        IbmFloat.ToSingle(words, swap: false, values);
        Assert.Equal(
            words.Select(word =>
                (float)((word >> 31 == 0 ? 1 : -1) * (word & 0xFFFFFF) / Math.Pow(2, 24) * Math.Pow(16, (int)((word >> 24) & 127) - 64))
            ),
            values
        );
    }

    [Fact]
    public void Writing_then_reading_is_the_identity_in_every_format_and_byte_order() =>
        Gen.Select(Gen.Enum<SampleFormat>(), Gen.Bool, Gen.Int[-127, 127].Array[1, 70])
            .ForAll(400, drawn =>
            {
                var (format, big, numbers) = drawn;
                var codec = new SampleCodec(format, big);
                float[] values =

                    [
                        .. numbers.Select(n =>
                            format.IsUnsigned() ? Math.Abs(n)
                            : format.IsInteger() ? n
                            : n / 64f
                        ),
                    ],
                    read = new float[values.Length];
                byte[] bytes = new byte[values.Length * codec.Bytes];
                Assert.Equal(0, codec.Encode(values, bytes));
                codec.Decode(bytes, read);
                Assert.Equal(values, read);
            });

    [Fact]
    public void Ibm_rounds_to_nearest() =>
        Gen.Double[-1e30, 1e30]
            .Where(value => Math.Abs(value) > 1e-70)
            .ForAll(2000, value =>
                Assert.True(Math.Abs(IbmFloat.ToDouble(IbmFloat.FromDouble(value)) - value) <= Math.Abs(value) * Math.Pow(2, -21))
            );

    [Theory]
    [InlineData("int8", -128, 127)]
    [InlineData("int16", -32768, 32767)]
    [InlineData("int24", -8388608, 8388607)]
    [InlineData("uint16", 0, 65535)]
    [InlineData("int64", -9223372036854775808.0, 9223372036854775807.0)]
    public void Integers_are_rounded_and_saturated_and_the_clipped_are_counted(string format, double lowest, double highest)
    {
        var codec = new SampleCodec(SampleFormats.Parse(format), BigEndian: true);
        byte[] bytes = new byte[3 * codec.Bytes];
        Assert.Equal(2, codec.Encode([-1e30f, 2.6f, 1e30f], bytes));
        Assert.Equal([lowest, 3, highest], Enumerable.Range(0, 3).Select(i => codec.Read(bytes.AsSpan(i * codec.Bytes))));
    }
}
