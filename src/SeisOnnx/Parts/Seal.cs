using System.IO.Hashing;
using System.Text;
using SeisOnnx.Files;

namespace SeisOnnx.Parts;

/// <summary>A small file beside a kept result, which tells a later run whether the result is still as it was written.</summary>
/// <param name="files">The result's files. The seal is named after the first.</param>
internal sealed class Seal(params string[] files)
{
    private readonly string _path = files[0] + ".seal";

    public bool Exists => File.Exists(_path);

    public void Write() => OutputFile.WriteAll(_path, Encoding.UTF8.GetBytes($"{Stamps()}\n{Hash()}\n"));

    /// <summary>Whether the files are those that were sealed.</summary>
    /// <param name="trustStamps">Whether to spare reading files whose size and time are unchanged, as each of many shards must.</param>
    public bool Holds(bool trustStamps)
    {
        try
        {
            return File.ReadAllLines(_path) is [var stamps, var hash] && ((trustStamps && stamps == Stamps()) || hash == Hash());
        }
        catch (IOException)
        {
            return false;
        }
    }

    public void Remove() => File.Delete(_path);

    private string Stamps() => string.Join("; ", files.Select(FileStamps.Of));

    private string Hash()
    {
        var hash = new XxHash128();
        foreach (string path in files)
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 20);
            hash.Append(file);
        }
        return Convert.ToHexStringLower(hash.GetCurrentHash());
    }
}
