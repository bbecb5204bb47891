using System.Security.Cryptography;
using System.Text;

namespace SeisOnnx;

internal static class TextHash
{
    /// <summary>The SHA-256 of a text, in hexadecimal. Stored names and parts depend on it.</summary>
    public static string Of(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
