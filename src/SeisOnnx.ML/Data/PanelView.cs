using Microsoft.ML;
using Microsoft.ML.Data;

namespace SeisOnnx.ML.Data;

/// <summary>Panels as ML.NET rows. Each is made only when a cursor reaches it, and nothing is read ahead.</summary>
internal sealed class PanelView(IEnumerable<Lazy<SeismicPanel>> panels, long? count = null) : IDataView
{
    public static DataViewSchema PanelSchema { get; } = CreateSchema();

    public bool CanShuffle => false;

    public DataViewSchema Schema => PanelSchema;

    public static PanelView Of(Survey survey, IEnumerable<Geometry.PanelWindow> windows, long? count = null) =>
        new(
            windows.Select(window => new Lazy<SeismicPanel>(() => SeismicPanel.Of(survey.Read(window), survey.StatesOf(window), window))),
            count
        );

    public long? GetRowCount() => count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(panels.GetEnumerator());

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded)];

    private static DataViewSchema CreateSchema()
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumn(nameof(SeismicPanel.Samples), new VectorDataViewType(NumberDataViewType.Single));
        builder.AddColumn(nameof(SeismicPanel.Shape), new VectorDataViewType(NumberDataViewType.Int32));
        builder.AddColumn(nameof(SeismicPanel.States), new VectorDataViewType(NumberDataViewType.Byte));
        builder.AddColumn(nameof(SeismicPanel.Window), new VectorDataViewType(NumberDataViewType.Int32));
        builder.AddColumn(nameof(SeismicPanel.Guide), new VectorDataViewType(NumberDataViewType.Single));
        builder.AddColumn(nameof(SeismicPanel.BandEdge), NumberDataViewType.Double);
        return builder.ToSchema();
    }

    private sealed class Cursor(IEnumerator<Lazy<SeismicPanel>> rows) : DataViewRowCursor
    {
        private long _position = -1;

        public override long Position => _position;

        public override long Batch => 0;

        public override DataViewSchema Schema => PanelSchema;

        public override bool MoveNext()
        {
            bool moved = rows.MoveNext();
            _position = moved ? _position + 1 : -1;
            return moved;
        }

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)_position, 0);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            Delegate getter = column.Index switch
            {
                0 => Getter(row => row.Samples),
                1 => Getter(row => row.Shape),
                2 => Getter(row => row.States),
                3 => Getter(row => row.Window),
                4 => Getter(row => row.Guide),
                _ => (ValueGetter<double>)((ref value) => value = rows.Current.Value.BandEdge),
            };
            return getter as ValueGetter<TValue>
                ?? throw new InvalidOperationException($"The column {column.Name} is of type {column.Type}, not {typeof(TValue)}.");
        }

        protected override void Dispose(bool disposing)
        {
            rows.Dispose();
            base.Dispose(disposing);
        }

        private ValueGetter<VBuffer<T>> Getter<T>(Func<SeismicPanel, T[]> column) =>
            (ref buffer) =>
            {
                var values = column(rows.Current.Value);
                var editor = VBufferEditor.Create(ref buffer, values.Length);
                values.CopyTo(editor.Values);
                buffer = editor.Commit();
            };
    }
}
