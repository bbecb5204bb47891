using System.Globalization;
using SeisOnnx.Files;
using SeisOnnx.Segy;

namespace SeisOnnx.Geometry;

/// <summary>The key that a user chose to group traces by. Its field is null for "none".</summary>
internal sealed record GatherKey(string Name, HeaderField? Field)
{
    public static GatherKey? Parse(ReadOptions options) =>
        options.GatherBy switch
        {
            null => null,
            var text when int.TryParse(text, CultureInfo.InvariantCulture, out int position) => new(
                $"byte {position}",
                TraceHeader.At(position, "--gather-by")
            ),
            var text => Spelling.Choose(
                text,
                "gather key",
                new Dictionary<string, GatherKey>
                {
                    ["shot"] = new("shot", TraceHeader.Shot),
                    ["cdp"] = new("CDP", TraceHeader.Cdp),
                    ["channel"] = new("channel", TraceHeader.Channel),
                    ["offset"] = new("offset", TraceHeader.Offset),
                    ["inline"] = new("inline", CubeKeys.FieldsOf(options).Inline),
                    ["crossline"] = new("crossline", CubeKeys.FieldsOf(options).Crossline),
                    ["none"] = new("none", null),
                }
            ),
        };
}
