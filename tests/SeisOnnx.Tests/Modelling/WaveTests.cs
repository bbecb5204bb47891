using System.Numerics;
using System.Numerics.Tensors;
using SeisOnnx.Metrics;
using SeisOnnx.Modelling.Earth;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Modelling;

public sealed class WaveTests
{
    private const double Speed = 2000,
        Peak = 15,
        Interval = 0.004;

    [Theory]
    [InlineData(false, 403.7, 251.2)]
    [InlineData(true, 403.7, 251.2)]
    [InlineData(true, 400, 13.1)]
    public void A_line_source_matches_the_analytic_solution(bool freeSurface, double x, double depth)
    {
        var survey = Survey((x, 0, depth), (x + 512.3, 0, 322.9), 160) with { Surface = freeSurface ? Surface.Free : Surface.Absorbing };
        double[] expected =
        [
            .. Times(160)
                .Select(t => Line(double.Hypot(512.3, 322.9 - depth), t) - (freeSurface ? Line(double.Hypot(512.3, 322.9 + depth), t) : 0)),
        ];
        Assert.InRange(Misfit(expected, Shoot(survey, Uniform(1, 131, 71))), 0, 0.02);
    }

    [Fact]
    public void A_point_source_matches_the_analytic_solution()
    {
        double distance = Math.Sqrt(251.3 * 251.3 + 103.1 * 103.1 + 62.2 * 62.2);
        var trace = Shoot(Survey((52.2, 31, 44), (303.5, 134.1, 106.2), 70), Uniform(17, 36, 16));
        Assert.InRange(Misfit([.. Times(70).Select(t => Wavelet(t - distance / Speed) / (4 * Math.PI * distance))], trace), 0, 0.02);
    }

    [Fact]
    public void A_slice_matches_the_analytic_solution_at_five_nodes_a_wavelength()
    {
        var survey = Survey((100, 100, 100), (1533, 377, 210), 100) with
        {
            PeakFrequency = 4,
            Interval = 0.02,
            StepsPerPeriod = 10,
            Write = Product.Slices,
            Frequencies = [5],
        };
        var value = Shoot(survey, Uniform(7, 21, 5) with { Spacing = 80 });
        double distance = Math.Sqrt(1433 * 1433 + 277 * 277 + 110 * 110);
        var expected = Complex.FromPolarCoordinates(
            2 / Math.Sqrt(Math.PI) * 25 / 64 * Math.Exp(-25.0 / 16) / (4 * Math.PI * distance),
            -Math.Tau * 5 * distance / Speed
        );
        Assert.InRange((new Complex(value[0], value[1]) / expected - 1).Magnitude, 0, 0.02);
    }

    [Theory]
    [InlineData(2000, 2.5)]
    [InlineData(2600, 1)]
    [InlineData(2400, 2.2)]
    public void A_flat_interface_reflects_by_its_impedances(float velocity, float density)
    {
        var earth = Uniform(1, 201, 141) with { Spacing = 5 };
        var (survey, direct) = (Survey((500, 0, 50), (500, 0, 50), 160), Shoot(Survey((500, 0, 50), (500, 0, 50), 160), earth));
        for (int column = 0; column < 201; column++)
        {
            earth.Velocity[column][101..].Fill(velocity);
            earth.Density[column][101..].Fill(density);
        }
        float[] reflected = Shoot(survey, earth),
            mirrored = [.. Times(160).Select(t => (float)Line(2 * 452.5, t))];
        TensorPrimitives.Subtract(reflected, direct, reflected);
        double coefficient = (velocity * density - Speed) / (velocity * density + Speed);
        Assert.InRange(TensorPrimitives.Dot(reflected, mirrored) / TensorPrimitives.SumOfSquares(mirrored) / coefficient, 0.97, 1.03);
    }

    [Theory]
    [InlineData(0, 100)]
    [InlineData(200, 50)]
    public void Source_and_receiver_can_swap_in_any_rock(double breadth, int samples)
    {
        var earth = EarthModel.Create(
            new()
            {
                Spacing = 12.5,
                Width = 400,
                Breadth = breadth,
                Depth = 300,
                Water = 60,
                Folds = 15,
                Layers = 8,
                Thrusts = 1,
                Salt = 1,
            },
            Work.Serial
        );
        (double, double, double) a = (71.3, breadth * 0.31, 17),
            b = (188.8, breadth * 0.57, 171.5);
        float[] Between((double, double, double) from, (double, double, double) to) =>
            Shoot(Survey(from, to, samples) with { Surface = Surface.Free, StepsPerPeriod = 20 }, earth);
        Assert.InRange(Recovery.Of(Between(a, b), Between(b, a)).SnrDb, 60, double.PositiveInfinity);
    }

    // The wave meets the edges head-on, at a corner, and grazing along the top.
    [Theory]
    [InlineData(300, 300, 10)]
    [InlineData(590, 590, 10)]
    [InlineData(590, 0, 10)]
    [InlineData(590, 0, 17)]
    public void The_edges_reflect_under_one_percent(double x, double depth, double spacing)
    {
        (int nodes, double margin, double top) = (1 + (int)Math.Ceiling(600 / spacing), 70 * spacing, depth == 0 ? 0 : 280);
        float[] bounded = Shoot(Survey((20, 0, top), (x, 0, depth), 200), Uniform(1, nodes, nodes) with { Spacing = spacing }),
            open = Shoot(
                Survey((margin + 20, 0, margin + top), (margin + x, 0, margin + depth), 200),
                Uniform(1, nodes + 140, nodes + 140) with
                {
                    Spacing = spacing,
                }
            );
        TensorPrimitives.Subtract(bounded, open, bounded);
        Assert.InRange(Math.Abs(TensorPrimitives.MaxMagnitude(bounded) / TensorPrimitives.MaxMagnitude(open)), 0, 0.01);
    }

    [Fact]
    public void Ghosts_are_the_free_surfaces_record_until_the_first_multiple()
    {
        var earth = EarthModel.Create(
            new()
            {
                Width = 600,
                Depth = 500,
                Water = 250,
                Folds = 0,
                Layers = 1,
            },
            Work.Serial
        );
        var survey = Survey((200, 0, 7), (300, 0, 12), 220) with { StepsPerPeriod = 30 };
        float[] free = Shoot(survey with { Surface = Surface.Free }, earth),
            ghosts = Shoot(survey with { Surface = Surface.Ghosts }, earth);
        Assert.InRange(Recovery.Of(free.AsSpan(..140), ghosts.AsSpan(..140)).SnrDb, 40, double.PositiveInfinity);
        Assert.InRange(TensorPrimitives.Norm(ghosts.AsSpan(150..)) / TensorPrimitives.Norm(free.AsSpan(150..)), 0, 0.02);
    }

    [Fact]
    public void The_chosen_step_stays_stable_beside_salt()
    {
        var earth = EarthModel.Create(
            new()
            {
                Width = 400,
                Depth = 300,
                Water = 100,
                Salt = 2,
                Layers = 10,
            },
            Work.Serial
        );
        float[] trace = Shoot(Survey((200, 0, 10), (250, 0, 150), 3000) with { Surface = Surface.Free, StepsPerPeriod = 10 }, earth);
        Assert.InRange(TensorPrimitives.Norm(trace.AsSpan(2500..)) / TensorPrimitives.Norm(trace), 0, 1e-3);
    }

    private static IEnumerable<double> Times(int samples) => Enumerable.Range(0, samples).Select(i => i * Interval);

    private static double Wavelet(double time) => Events.Ricker(time, Peak);

    // The wavelet convolved with 1 / (2 pi sqrt(t^2 - r^2 / c^2)), whose pole the substitution t = r cosh(u) / c removes.
    private static double Line(double distance, double time) =>
        Enumerable.Range(0, 3000).Sum(i => Wavelet(time - distance / Speed * Math.Cosh((i + 0.5) / 1000))) / 1000 / Math.Tau;

    private static double Misfit(double[] expected, float[] actual) =>
        Math.Pow(10, -Recovery.Of(Array.ConvertAll(expected, value => (float)value), actual).SnrDb / 20);

    private static EarthModel Uniform(int lines, int traces, int depths) =>
        new(10, Events.Of(lines, traces, depths, (_, _, _) => Speed), Events.Of(lines, traces, depths, (_, _, _) => 1));

    private static SurveySettings Survey((double X, double Y, double Z) source, (double X, double Y, double Z) receiver, int samples) =>
        new()
        {
            Sources = new()
            {
                X = new() { First = source.X },
                Y = new() { First = source.Y },
                Depth = source.Z,
            },
            Receivers = new()
            {
                X = new() { First = receiver.X },
                Y = new() { First = receiver.Y },
                Depth = receiver.Z,
            },
            Samples = samples,
        };

    private static float[] Shoot(SurveySettings survey, EarthModel earth)
    {
        float[] trace = [];
        new Shooter(survey, earth, "survey").Shoot([0], Work.Serial, (_, record) => trace = record.Values);
        return trace;
    }
}
