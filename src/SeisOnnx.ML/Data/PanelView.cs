using Microsoft.ML;
using Microsoft.ML.Data;
using SeisOnnx.Geometry;

namespace SeisOnnx.ML.Data;

/// <summary>Panels as ML.NET rows. Each is made only when a cursor reaches it, and nothing is read ahead.</summary>
/// <param name="panels">The rows.</param>
/// <param name="schema"><see cref="PanelSchema"/>, or <see cref="SurveySchema"/> to show their time and place too.</param>
/// <param name="count">How many there are, if that is known.</param>
internal sealed class PanelView(IEnumerable<Lazy<SurveyPanel>> panels, DataViewSchema schema, long? count = null) : IDataView
{
    /// <summary>Marks rows that are the shots of a marine line, and holds each one's place along it.</summary>
    public const string ShotColumn = "ShotOfLine";

    // Those of SeismicPanel come first. A PredictionEngine that is given a schema wants each of its columns in the app's class,
    // so the loaders of plain panels can never show more.
    private const int PlainColumns = 6;

    private static readonly Column[] Columns =
    [
        Vector(nameof(SeismicPanel.Samples), NumberDataViewType.Single, row => row.Samples),
        Vector(nameof(SeismicPanel.Shape), NumberDataViewType.Int32, row => row.Shape),
        Vector(nameof(SeismicPanel.States), NumberDataViewType.Byte, row => row.States),
        Vector(nameof(SeismicPanel.Window), NumberDataViewType.Int32, row => row.Window),
        Vector(nameof(SeismicPanel.Guide), NumberDataViewType.Single, row => row.Guide),
        Number(nameof(SeismicPanel.BandEdge), row => row.BandEdge),
        Number(nameof(SurveyPanel.SampleInterval), row => row.SampleInterval),
        Vector(nameof(SurveyPanel.TraceNumbers), NumberDataViewType.Int32, row => row.TraceNumbers),
        Number(nameof(SurveyPanel.Delay), row => row.Delay),
        Vector(nameof(SurveyPanel.Sources), NumberDataViewType.Double, row => row.Sources),
        Vector(nameof(SurveyPanel.Receivers), NumberDataViewType.Double, row => row.Receivers),
        Number(ShotColumn, row => row.ToWindow().Grid),
    ];

    /// <summary>The columns of <see cref="SeismicPanel"/>.</summary>
    public static DataViewSchema PanelSchema { get; } = SchemaOf(Columns[..PlainColumns]);

    /// <summary>The columns of <see cref="SurveyPanel"/>.</summary>
    public static DataViewSchema SurveySchema { get; } = SchemaOf(Columns[..^1]);

    /// <summary>Those, and <see cref="ShotColumn"/>.</summary>
    public static DataViewSchema ShotSchema { get; } = SchemaOf(Columns);

    public bool CanShuffle => false;

    public DataViewSchema Schema => schema;

    public static PanelView Of(Survey survey, IReadOnlyList<PanelWindow> windows, DataViewSchema schema) =>
        new(windows.Select(window => new Lazy<SurveyPanel>(() => SurveyPanel.Of(survey, window))), schema, windows.Count);

    public long? GetRowCount() => count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(panels.GetEnumerator(), schema);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded)];

    private static DataViewSchema SchemaOf(Column[] columns)
    {
        var builder = new DataViewSchema.Builder();
        foreach (var column in columns)
        {
            builder.AddColumn(column.Name, column.Type);
        }
        return builder.ToSchema();
    }

    private static Column Number(string name, Func<SurveyPanel, double> read) =>
        new(name, NumberDataViewType.Double, row => (ValueGetter<double>)((ref value) => value = read(row())));

    private static Column Vector<T>(string name, PrimitiveDataViewType item, Func<SurveyPanel, T[]> read)
    {
        ValueGetter<VBuffer<T>> Getter(Func<SurveyPanel> row) =>
            (ref buffer) =>
            {
                var values = read(row());
                var editor = VBufferEditor.Create(ref buffer, values.Length);
                values.CopyTo(editor.Values);
                buffer = editor.Commit();
            };
        return new(name, new VectorDataViewType(item), Getter);
    }

    private sealed record Column(string Name, DataViewType Type, Func<Func<SurveyPanel>, Delegate> Getter);

    private sealed class Cursor(IEnumerator<Lazy<SurveyPanel>> rows, DataViewSchema schema) : DataViewRowCursor
    {
        private long _position = -1;

        public override long Position => _position;

        public override long Batch => 0;

        public override DataViewSchema Schema => schema;

        public override bool MoveNext()
        {
            bool moved = rows.MoveNext();
            _position = moved ? _position + 1 : -1;
            return moved;
        }

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)_position, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            Columns[column.Index].Getter(() => rows.Current.Value) as ValueGetter<TValue>
            ?? throw new InvalidOperationException($"The column {column.Name} is of type {column.Type}, not {typeof(TValue)}.");

        protected override void Dispose(bool disposing)
        {
            rows.Dispose();
            base.Dispose(disposing);
        }
    }
}
