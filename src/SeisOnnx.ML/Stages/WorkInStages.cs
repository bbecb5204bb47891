using SeisOnnx.ML.Stages;

namespace SeisOnnx.ML;

/// <summary>Passes threads and cancellation to chains that an app runs itself, as ML.NET's own calls take neither.</summary>
public static class WorkInStages
{
    /// <summary>
    /// Until the result is disposed, the stages that run on this thread, as in <c>Predict</c>, use the work's threads and throw
    /// <see cref="OperationCanceledException"/> once it is cancelled. A network that has begun a panel finishes it. Do not await in between.
    /// </summary>
    public static IDisposable UseInStages(this Work work)
    {
        ArgumentNullException.ThrowIfNull(work);
        return StageWork.Use(work);
    }
}
