using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Steps;

/// <summary>Rows that are ready together: their windows, by number, and what makes each, which any thread may call.</summary>
internal sealed record RowBatch(IReadOnlyList<int> Items, Func<int, PanelWindow> Window, Func<PanelWindow, SurveyPanel> Row)
{
    /// <summary>The same rows, with more set on each.</summary>
    public RowBatch Adding(Action<PanelWindow, SurveyPanel> set) =>
        this with
        {
            Row = window =>
            {
                var row = Row(window);
                set(window, row);
                return row;
            },
        };
}

/// <summary>What a step adds to each row from beyond it, such as its part of a second file, or its predicted multiples.</summary>
internal abstract class Supplement : IDisposable
{
    /// <summary>The content of any file that it reads, by a name that a user would know. Parts are merged only if it is the same.</summary>
    public virtual IEnumerable<KeyValuePair<string, string>> Identity => [];

    /// <summary>The same rows with its addition, in as many batches as memory needs.</summary>
    public abstract IEnumerable<RowBatch> Extend(RowBatch rows, Work work);

    public virtual void Dispose() { }
}

/// <summary>Sets something on each row, and needs nothing prepared.</summary>
internal sealed class RowSupplement(Action<PanelWindow, SurveyPanel> set) : Supplement
{
    public override IEnumerable<RowBatch> Extend(RowBatch rows, Work work) => [rows.Adding(set)];
}
