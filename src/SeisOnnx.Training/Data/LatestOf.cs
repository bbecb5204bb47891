namespace SeisOnnx.Training.Data;

/// <summary>Something costly that several examples share. It is made once for a number, and the latest few are kept, as threads may be at different steps.</summary>
internal sealed class LatestOf<T>
{
    private readonly int _kept = Math.Max(2, Environment.ProcessorCount / 2);
    private readonly OrderedDictionary<int, Lazy<T>> _values = [];

    public T Get(int number, Func<T> create)
    {
        Lazy<T>? value;
        lock (_values)
        {
            if (!_values.TryGetValue(number, out value))
            {
                _values[number] = value = new(create);
            }
            if (_values.Count > _kept)
            {
                _values.RemoveAt(0);
            }
        }
        return value.Value;
    }
}
