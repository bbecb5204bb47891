namespace SeisOnnx.ML.Stages;

/// <summary>The threads that the stages on this thread may use. A saved stage has no state, so whoever pulls the rows says it here.</summary>
internal sealed class StageWork : IDisposable
{
    [ThreadStatic]
    private static Work? _current;

    private readonly Work? _outer = _current;

    public static Work Current => _current ?? Work.Serial;

    public static StageWork Use(Work work)
    {
        var scope = new StageWork();
        _current = work;
        return scope;
    }

    public void Dispose() => _current = _outer;
}
