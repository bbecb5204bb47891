using SeisOnnx.ML.Steps;

namespace SeisOnnx.ML.Operations;

/// <summary>The options of <c>demultiple</c> that set a key of whichever step of its pipeline has it.</summary>
internal static class MultiplesOptions
{
    public static Pipeline WithGainPower(Pipeline pipeline, double power)
    {
        if (power is not (>= -2 and <= 4))
        {
            throw new InputException(
                $"--gain-power is {power}. Give a power of time from -2 to 4, such as 2 for data that was multiplied by time squared."
            );
        }
        return Set(pipeline, "--gain-power", "does not start from SRME", step => step switch
            {
                MatchedPredictionStep matched => matched with { GainPower = power },
                GatherSrmeStep within => within with { GainPower = power },
                _ => null,
            });
    }

    public static Pipeline WithSeaFloor(Pipeline pipeline, double milliseconds)
    {
        // Under 10 ms is 7 m of water, and far more likely a time in seconds.
        bool fromTimeZero = milliseconds == 0 && pipeline.Steps.All(step => step is RadonStep);
        if (milliseconds is not (>= 10 and <= 20_000) && !fromTimeZero)
        {
            throw new InputException(
                $"--sea-floor is {milliseconds}. Give its two-way time in milliseconds, from 10 to 20000: 1880 for water 1,410 m deep."
            );
        }
        return Set(pipeline, "--sea-floor", "does not look for the sea floor", step => step switch
            {
                MatchedPredictionStep matched => matched with { SeaFloorMs = milliseconds },
                GatherSrmeStep within => within with { SeaFloorMs = milliseconds },
                RadonStep radon => radon with { SeaFloorMs = milliseconds },
                _ => null,
            });
    }

    public static Pipeline WithCut(Pipeline pipeline, double milliseconds) =>
        milliseconds is >= 1 and <= 10_000
            ? Set(pipeline, "--cut", "is not --method radon", step => step is RadonStep radon ? radon with { CutMs = milliseconds } : null)
            : throw new InputException(
                $"--cut is {milliseconds}. Give the residual moveout at the farthest offset in milliseconds, from 1 to 10000."
            );

    public static Pipeline WithVelocity(Pipeline pipeline, string path) =>
        Set(pipeline, "--velocity", "is not --method radon", step => step is RadonStep radon ? radon with { Velocity = path } : null);

    /// <summary>A network that the user named or adapted is run however much SRME leaves: it may know such data, as the shipped one does not.</summary>
    public static Pipeline TrustingItsNetwork(Pipeline pipeline) =>
        pipeline.With(
            pipeline.Steps.Select(step =>
                step is GeneratorStep { FallBackAbove: > 0 } network ? network with { FallBackAbove = 1000 } : step
            )
        );

    public static Pipeline OfPrediction(string path) => Pipeline.Load("match").With([new MatchStep { Prediction = path }]);

    private static Pipeline Set(Pipeline pipeline, string option, string otherwise, Func<Step, Step?> set) =>
        pipeline.Steps.Any(step => set(step) is not null)
            ? pipeline.With(pipeline.Steps.Select(step => set(step) ?? step))
            : throw new InputException($"{option} would not be used: {pipeline.Model?.Name ?? "this method"} {otherwise}. Drop it.");
}
