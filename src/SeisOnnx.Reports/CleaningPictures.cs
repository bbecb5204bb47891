using SeisOnnx.Reports.Drawing;

namespace SeisOnnx.Reports;

/// <summary>Maps of where a survey had each kind of noise.</summary>
/// <param name="input">The survey as it was read.</param>
/// <param name="found">Each kind of noise that was looked for, with the traces that had it.</param>
internal sealed class CleaningPictures(Survey input, (string Name, HashSet<int> Traces)[] found)
{
    private const int MostCells = 200;
    private const int Height = 220;

    public PageSection[] All() =>
        [
            new(
                "Where each noise was found",
                "Gathers, or the inlines of a cube, run down, and their traces across. A channel that is always bad shows as an upright line.",
                Maps()
            ),
        ];

    private Figure Maps()
    {
        var lines = input
            .Geometry.Gathers.SelectMany(grid => Enumerable.Range(0, grid.Lines).Select(line => (Grid: grid, Line: line)))
            .ToArray();
        int width = lines.Max(line => line.Grid.Traces);
        var scale = new ColourScale("Share of the traces", 0, 1, [0xFFFFFF, 0x1F5FA9]);
        Chart Map((string Name, HashSet<int> Traces) kind)
        {
            Panel hits = new(1, Math.Min(width, MostCells), Math.Min(lines.Length, MostCells)),
                counts = hits.Blank();
            foreach (var (row, (grid, line)) in lines.Index())
            {
                foreach (int column in Enumerable.Range(0, grid.Traces).Where(column => grid[line, column] >= 0))
                {
                    int cell = (int)((long)column * hits.Traces / width) * hits.Samples + (int)((long)row * hits.Samples / lines.Length);
                    hits.Values[cell] += kind.Traces.Contains(grid[line, column]) ? 1 : 0;
                    counts.Values[cell]++;
                }
            }
            System.Numerics.Tensors.TensorPrimitives.Divide(hits.Values, counts.Values, hits.Values);
            var down =
                lines.Length > 1
                    ? new Axis(lines[0].Grid.IsCube ? "Inline, counted from 1" : "Gather", 0.5, lines.Length + 0.5)
                    : new Axis("", double.NaN, double.NaN);
            return new ImageChart(kind.Name, new("Channel", 0.5, width + 0.5), down, hits, scale)
            {
                Height = lines.Length > 1 ? Height : 30,
            };
        }
        return Figure.Rows([.. found.Select(Map).Chunk(3).Select(row => (Chart[])[.. row, scale.Bar(row[0].Height)])]);
    }
}
