namespace SeisOnnx.Training.Data;

/// <summary>Something costly that the threads of a step share. It is made once for a number, and kept until another is asked for.</summary>
internal sealed class LatestOf<T>
{
    private readonly Lock _gate = new();
    private int _number;
    private Lazy<T>? _value;

    public T Get(int number, Func<T> create)
    {
        Lazy<T> value;
        lock (_gate)
        {
            value = _value = _value is not null && _number == number ? _value : new(create);
            _number = number;
        }
        return value.Value;
    }
}
