namespace SeisOnnx.Files;

/// <summary>A list that a person or a program wrote, in UTF-8 or in the encoding that its byte order mark names.</summary>
internal sealed class TextFile
{
    private const int SniffedBytes = 4096;

    /// <param name="path">The file.</param>
    /// <param name="mostBytes">Its limit.</param>
    /// <param name="kind">What it should be, such as "velocity file".</param>
    public TextFile(string path, int mostBytes, string kind)
    {
        Path = path;
        using (var file = InputFile.Open(path))
        {
            if (Decode(file.Peek(0, SniffedBytes)).Contains('\0', StringComparison.Ordinal))
            {
                throw new InputException($"{path} is not text, as a {kind} must be. From a spreadsheet, save it as CSV in UTF-8.");
            }
        }
        Text = Decode(InputFile.ReadAll(path, mostBytes, kind));
        if (Math.Max(Text.AsSpan().Count('\n'), Text.AsSpan().Count('\r')) > Limits.TableLines)
        {
            throw new InputException($"{path} has more than {Limits.TableLines:N0} lines, the limit for a {kind}. Split the survey.");
        }
    }

    public string Path { get; }

    public string Text { get; }

    /// <summary>With any kind of line end, and numbered from 1.</summary>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        using var reader = new StringReader(Text);
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            if (line.Length > Limits.TableLineLength)
            {
                throw Fault(number, $"the line has more than {Limits.TableLineLength:N0} characters. Check that this is the right file.");
            }
            // DOS ended a file with this character.
            yield return (number, line.TrimEnd('\x1A'));
        }
    }

    public InputException Fault(int line, string message) => new($"{Path}:{line}: {message}");

    private static string Decode(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }
}
