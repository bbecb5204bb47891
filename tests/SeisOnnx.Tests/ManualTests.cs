using System.Text.RegularExpressions;
using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests;

public sealed class ManualTests
{
    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        string[] pages =
        [
            .. ((string[])["", "docs", "onnx-models"]).SelectMany(folder =>
                Directory.GetFiles(Path.Combine(FolderTest.Repository, folder), "*.md")
            ),
        ];
        var links = (
            from page in pages
            from link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)")
            let target = link.Groups[1].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)
            select (Name: $"{Path.GetFileName(page)}: {link.Value}", Target: target, Heading: link.Groups[2].Value)
        ).ToArray();
        Assert.InRange(links.Length, 100, int.MaxValue);
        var broken = links.Where(link =>
            !Path.Exists(link.Target) || (link.Heading != "" && !Headings(link.Target).Contains(link.Heading))
        );
        Assert.True(!broken.Any(), string.Join('\n', broken.Select(link => link.Name)));
    }

    private static IEnumerable<string> Headings(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line => Regex.Replace(line.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-'));
}
