using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SeisOnnx.Numerics;

namespace SeisOnnx.Tests.Numerics;

public sealed class ComplexMatrixTests
{
    private readonly SeededRandom _random = new(3);

    [Theory]
    [InlineData(8)]
    [InlineData(40)]
    public void Factoring_and_substituting_solve_a_hermitian_system(int size)
    {
        var root = Draw(2 * size, size);
        var system = root.ConjugateTransposeThisAndMultiply(root);
        var right = Draw(size, Complex8.Width);
        var matrix = InStrips(system.Append(right));
        matrix.Factor(floor: 1e-9f);
        matrix.BackSubstitute(size / Complex8.Width);
        AssertNear(system.Solve(right), (row, column) => new(matrix.Real(row, size + column), matrix.Imaginary(row, size + column)));
    }

    [Fact]
    public void A_strip_of_a_product_is_the_adjoint_times_the_strip()
    {
        var a = Draw(24, 16);
        var b = Draw(24, Complex8.Width);
        var product = new ComplexMatrix().Shape(16, 1);
        var right = InStrips(b);
        product.SetProduct(0, 16, InStrips(a), right.Strip(0));
        // Its memory is reached through a pointer.
        GC.KeepAlive(right);
        AssertNear(a.ConjugateTransposeThisAndMultiply(b), (row, column) => new(product.Real(row, column), product.Imaginary(row, column)));
    }

    [Theory]
    [InlineData(1, 1, 32)]
    [InlineData(7, 19, 32)]
    [InlineData(12, 64, 64)]
    public void The_product_and_the_adjoint_of_banded_rows_are_right_at_any_size(int rows, int inner, int columns)
    {
        var a = Draw(rows, inner);
        var b = Draw(inner, columns);
        var product = new Complex16[rows * Bands(columns)];
        ComplexProduct.Multiply(InBands(a), Bands(inner), InBands(b), product, rows, inner, Bands(columns));
        AssertNear(a * b, (row, column) => At(product, Bands(columns), row, column));

        var adjoint = new Complex16[inner * Bands(rows)];
        ComplexProduct.Adjoin(InBands(a), Bands(inner), adjoint, Bands(rows), rows, inner);
        AssertNear(a.ConjugateTranspose(), (row, column) => At(adjoint, Bands(rows), row, column));
    }

    private static int Bands(int columns) => (columns + Complex16.Width - 1) / Complex16.Width;

    private static Complex At(Complex16[] matrix, int bands, int row, int column)
    {
        var band = matrix[row * bands + column / Complex16.Width];
        return new(band.Real[column % Complex16.Width], band.Imaginary[column % Complex16.Width]);
    }

    private static Complex16[] InBands(Matrix<Complex> matrix)
    {
        int bands = Bands(matrix.ColumnCount);
        var result = new Complex16[matrix.RowCount * bands];
        foreach (var (row, column, value) in matrix.EnumerateIndexed())
        {
            var band = Complex16.Values(result.AsSpan(row * bands + column / Complex16.Width, 1));
            band[column % Complex16.Width] = (float)value.Real;
            band[column % Complex16.Width + Complex16.Width] = (float)value.Imaginary;
        }
        return result;
    }

    private static ComplexMatrix InStrips(Matrix<Complex> matrix)
    {
        var result = new ComplexMatrix().Shape(matrix.RowCount, matrix.ColumnCount / Complex8.Width);
        foreach (var (row, column, value) in matrix.EnumerateIndexed())
        {
            result.Real(row, column) = (float)value.Real;
            result.Imaginary(row, column) = (float)value.Imaginary;
        }
        return result;
    }

    private static void AssertNear(Matrix<Complex> expected, Func<int, int, Complex> actual)
    {
        var error = expected - CreateMatrix.Dense(expected.RowCount, expected.ColumnCount, actual);
        Assert.InRange(error.FrobeniusNorm() / expected.FrobeniusNorm(), 0, 1e-5);
    }

    private Matrix<Complex> Draw(int rows, int columns) =>
        CreateMatrix.Dense(
            rows,
            columns,
            Enumerable.Range(0, rows * columns).Select(_ => new Complex(_random.Normal(), _random.Normal())).ToArray()
        );
}
