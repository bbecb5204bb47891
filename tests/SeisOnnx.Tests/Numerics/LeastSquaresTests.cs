using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using SeisOnnx.Numerics;

namespace SeisOnnx.Tests.Numerics;

public sealed class LeastSquaresTests
{
    private readonly SeededRandom _random = new(2);

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(7, 0.5)]
    [InlineData(21, 0)]
    public void The_solution_and_its_variances_are_those_of_the_inverse(int unknowns, double damping)
    {
        var a = CreateMatrix.Dense(40, unknowns, Draw(40 * unknowns));
        var b = CreateVector.Dense(Draw(40));
        var normal = a.TransposeThisAndMultiply(a);
        var inverse = (normal + damping * CreateMatrix.DenseIdentity<double>(unknowns)).Inverse();
        var right = a.TransposeThisAndMultiply(b);
        AssertNear(inverse * right, LeastSquares.Solve(normal.LowerTriangle().ToArray(), right.ToArray(), damping));
        AssertNear(inverse * right, LeastSquares.Fit(a.ToColumnArrays(), b.ToArray(), damping));
        AssertNear(inverse.Diagonal(), LeastSquares.Variances(normal.ToArray(), damping));
    }

    [Fact]
    public void Damping_shares_the_fit_between_equal_columns()
    {
        double[] column = Draw(10);
        Assert.All(LeastSquares.Fit([column, column], column, damping: 1e-6), factor => Assert.Equal(0.5, factor, 1e-5));
        Assert.Equal([0], LeastSquares.Fit([new double[10]], column, damping: 1e-300));
    }

    [Fact]
    public void A_line_is_fitted_with_or_without_weights_and_is_level_through_one_abscissa()
    {
        double[] x = Draw(30);
        double[] y = Draw(30);
        double[] weights = Array.ConvertAll(Draw(30), Math.Abs);
        var plain = LeastSquares.Line(x, y);
        var weighted = LeastSquares.Line(x, y, weights);
        AssertNear(Fit.Polynomial(x, y, 1), [plain.At(0), plain.Slope]);
        AssertNear(Fit.PolynomialWeighted(x, y, weights, 1), [weighted.At(0), weighted.Slope]);
        Assert.Equal(new StraightLine(2, 4, 0), LeastSquares.Line([2, 2], [3, 5]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(35)]
    [InlineData(89)]
    [InlineData(160)]
    public void The_principal_axis_is_the_first_singular_vector_far_from_the_origin_too(double degrees)
    {
        var turn = Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees));
        Complex[] points =
        [
            .. Draw(50).Zip(Draw(50), (along, across) => new Complex(5e5, 6e6) + new Complex(900 * along, 80 * across) * turn),
        ];
        var centre = new Complex(points.Average(point => point.Real), points.Average(point => point.Imaginary));
        var centred = CreateMatrix.DenseOfRowArrays(points.Select(point => new[] { (point - centre).Real, (point - centre).Imaginary }));
        var first = centred.Svd().VT.Row(0);
        var expected = Math.Sign(first[0]) * new Complex(first[0], first[1]);

        var axis = PrincipalAxis.Of(points);
        Assert.InRange((axis.Direction - expected).Magnitude, 0, 1e-9);
        Assert.InRange((axis.AlongAndAcross(centre + new Complex(100, 7) * expected) - new Complex(100, 7)).Magnitude, 0, 1e-6);
    }

    private static void AssertNear(IEnumerable<double> expected, double[] actual) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs(first - second) < 1e-10);

    private double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => _random.Uniform(-1, 1))];
}
