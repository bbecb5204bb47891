using System.Globalization;
using System.Text.RegularExpressions;

namespace SeisOnnx.Files;

/// <summary>The numbers in the names of shots' files.</summary>
internal static partial class FileNames
{
    /// <summary>The last number in a name such as "Shot_01009.sg2" or "C:\line2\17.dat", apart from its folder and extension.</summary>
    public static int? NumberIn(string path)
    {
        string stem = Path.GetFileNameWithoutExtension(path.Replace('\\', '/'));
        return Digits().Matches(stem) is [.., var last] && int.TryParse(last.Value, CultureInfo.InvariantCulture, out int number)
            ? number
            : null;
    }

    /// <summary>In the order in which people count, so that "9.dat" comes before "10.dat".</summary>
    public static IEnumerable<string> InNaturalOrder(IEnumerable<string> paths)
    {
        static string Padded(string path) => Digits().Replace(Path.GetFileName(path), digits => digits.Value.PadLeft(32, '0'));
        return paths.OrderBy(Padded, StringComparer.OrdinalIgnoreCase).ThenBy(path => path, StringComparer.Ordinal);
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
