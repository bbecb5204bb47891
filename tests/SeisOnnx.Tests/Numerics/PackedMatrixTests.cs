using System.Numerics;
using System.Runtime.Intrinsics;
using SeisOnnx.Numerics;

namespace SeisOnnx.Tests.Numerics;

public sealed class PackedMatrixTests
{
    [Theory]
    [InlineData(0, 100)]
    [InlineData(1, 23_000)]
    [InlineData(37, 3000)]
    public void A_product_is_that_of_the_whole_numbers(int rows, int size)
    {
        var random = new SeededRandom(rows);
        Complex[][] columns =
        [
            .. Enumerable
                .Range(0, 16)
                .Select(_ =>
                    Enumerable.Range(0, rows).Select(_ => new Complex(random.Between(-size, size), random.Between(-size, size))).ToArray()
                ),
        ];
        var matrix = new PackedMatrix().Shape(rows, 2);
        for (int i = 0; i < 2 * rows; i++)
        {
            Vector256<float> Lanes(Func<Complex, double> part) =>
                Vector256.Create<float>([.. columns.Skip(i / rows * 8).Take(8).Select(column => (float)part(column[i % rows]))]);
            matrix.Strip(i / rows)[i % rows] = PackedMatrix.Pack(new(Lanes(value => value.Real), Lanes(value => value.Imaginary)));
        }
        var product = new Complex8[16];
        matrix.Multiply(matrix.Strip(1), 0.5f, product);
        for (int i = 0; i < 16 * 8; i++)
        {
            var expected =
                columns[i / 8].Zip(columns[8 + i % 8], (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Zero, Complex.Add) / 2;
            Assert.Equal(((float)expected.Real, (float)expected.Imaginary), (product[i / 8].Real[i % 8], product[i / 8].Imaginary[i % 8]));
        }
    }
}
