namespace SeisOnnx.Training.Data;

/// <summary>Something costly that the threads of a step share. It is made once for a number, and kept while that is among the latest asked for.</summary>
/// <param name="kept">How many are kept. By default that is enough for every core to draw a step of its own.</param>
internal sealed class LatestOf<T>(int? kept = null)
{
    private readonly OrderedDictionary<int, Lazy<T>> _values = [];
    private readonly int _kept = kept ?? Environment.ProcessorCount + 1;

    public T Get(int number, Func<T> create)
    {
        Lazy<T>? value;
        lock (_values)
        {
            _values.Remove(number, out value);
            _values.Add(number, value ??= new(create));
            if (_values.Count > _kept)
            {
                _values.RemoveAt(0);
            }
        }
        return value.Value;
    }
}
