using SeisOnnx.Tests.Harness;

namespace SeisOnnx.Tests.Reports;

/// <summary>Opens a page in headless Chromium. Making one skips the test where that is absent.</summary>
internal sealed class Chromium
{
    private readonly string _program = Processes.Find("chromium");

    /// <summary>The text that a page's script leaves in its body.</summary>
    public string BodyOf(string page)
    {
        string[] flags =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--allow-file-access-from-files",
            "--virtual-time-budget=10000",
            "--dump-dom",
            $"--user-data-dir={Path.Combine(Path.GetDirectoryName(page)!, "profile")}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
        ];
        string shown = Processes.Run(_program, [.. flags, new Uri(page).AbsoluteUri]).Succeeded().Output;
        return shown.Split("<body>")[1].Split("</body>")[0].Trim();
    }
}
