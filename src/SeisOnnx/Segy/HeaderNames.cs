namespace SeisOnnx.Segy;

/// <summary>The fields of a header, under the keywords that Seismic Unix gave them and that segyio extends.</summary>
internal sealed class HeaderNames
{
    private readonly Dictionary<string, HeaderField> _fields = [];

    // Each run is fields of one size that follow each other.
    private HeaderNames(params (int First, int Size, string Names)[] runs)
    {
        string[] unsigned = ["ns", "dt", "hns", "nso", "hdt", "dto", "rev", "revmin"];
        foreach (var (first, size, names) in runs)
        {
            foreach (var (i, name) in names.Split(' ').Index())
            {
                _fields[name] = new(first + i * size, size, unsigned.Contains(name));
            }
        }
    }

    public static HeaderNames Trace { get; } =
        new(
            (1, 4, "tracl tracr fldr tracf ep cdp cdpt"),
            (29, 2, "trid nvs nhs duse"),
            (37, 4, "offset gelev selev sdepth gdel sdel swdep gwdep"),
            (69, 2, "scalel scalco"),
            (73, 4, "sx sy gx gy"),
            (89, 2, "counit wevel swevel sut gut sstat gstat tstat laga lagb delrt muts mute ns dt gain igc igi corr"),
            (127, 2, "sfs sfe slen styp stas stae tatyp afilf afils nofilf nofils lcf hcf lcs hcs"),
            (157, 2, "year day hour minute sec timbas trwf grnors grnofr grnlof gaps otrav"),
            (181, 4, "cdpx cdpy iline xline sp"),
            (201, 2, "scalsp trunit"),
            (205, 4, "tdcm"),
            (209, 2, "tdcp tdunit triden sctrh stype"),
            (219, 4, "sedm"),
            (223, 2, "sede"),
            (225, 4, "smm"),
            (229, 2, "sme smunit")
        );

    public static HeaderNames Binary { get; } =
        new(
            (3201, 4, "jobid lino reno"),
            (3213, 2, "ntrpr nart hdt dto hns nso format fold tsort vscode hsfs hsfe hslen hstyp schn hstas hstae htatyp hcorr"),
            (3251, 2, "bgrcv rcvm mfeet polyt vpol"),
            (3501, 1, "rev revmin"),
            (3503, 2, "trflag exth")
        );

    public IEnumerable<string> Names => _fields.Keys;

    public HeaderField Named(string name) => Spelling.Choose(name, "header field", _fields);

    /// <summary>The field that starts at a byte. One that has no name is taken to have four bytes.</summary>
    public HeaderField At(int position) => _fields.Values.FirstOrDefault(field => field.Byte == position, new(position));
}
