using System.Numerics.Tensors;
using SeisOnnx.Modelling.Surveys;
using SeisOnnx.Signal;
using SeisOnnx.Training.Data;

namespace SeisOnnx.Tests.Training;

public sealed class FlatLayersTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_sea_floor_and_its_first_multiple_lie_on_their_hyperbolas(int seed)
    {
        var survey = new SurveySettings
        {
            Earth = new() { Water = 240 },
            PeakFrequency = 20,
            Sources = new()
            {
                X = new()
                {
                    First = 500,
                    Step = 25,
                    Count = 2,
                },
                Depth = 6,
            },
            Receivers = new()
            {
                X = new()
                {
                    First = -300,
                    Step = 150,
                    Count = 3,
                },
                Depth = 8,
                Towed = true,
            },
            Interval = 0.004,
            Samples = 190,
        };
        var (data, primaries) = FlatLayers.Shoot(new SeededRandom(seed), survey);
        var multiples = data[1].Minus(primaries[1]);
        double Arrival(int trace, int bounces) => double.Hypot(300 - 150 * trace, 480 * bounces) / 1500 / 0.004;
        static int Peak(Panel record, int trace, double before)
        {
            var quadrature = TraceFilter.Quadrature(record);
            return TensorPrimitives.IndexOfMax([
                .. Enumerable.Range(0, (int)before).Select(t => float.Hypot(record[trace][t], quadrature[trace][t])),
            ]);
        }
        Assert.All([0, 1, 2], trace =>
        {
            Assert.Equal(Arrival(trace, 1), Peak(primaries[1], trace, Arrival(trace, 1) + 4), 2.0);
            Assert.Equal(Arrival(trace, 2), Peak(multiples, trace, Arrival(trace, 2) + 4), 2.0);
            Assert.InRange(TensorPrimitives.Norm(multiples[trace][..130]) / TensorPrimitives.Norm(data[1][trace]), 0, 0.01);
        });
    }
}
