namespace SeisOnnx.Training.Data;

/// <summary>The examples of one task. Each follows from the seed, the step and its place, so the step is a run's whole random state.</summary>
internal interface IDataset
{
    /// <summary>The data in words, to follow "training on".</summary>
    string Description { get; }

    /// <summary>How many examples are held out, if there are only so many.</summary>
    int? ValidationCount => null;

    /// <summary>One example of a training batch.</summary>
    Example Draw(int step, int place);

    /// <summary>One example of the fixed set that is held out of training.</summary>
    Example Validation(int index);
}
