using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace SeisOnnx.Cli;

/// <summary>Gives every option that takes a fraction one parser. That of System.CommandLine drops commas, so that 12,5 would be 125.</summary>
internal static class NumberOptions
{
    public static void Attach(Command verb)
    {
        foreach (var option in verb.Options)
        {
            switch (option)
            {
                case Option<double?> { CustomParser: null } optional:
                    optional.CustomParser = result => Read(result, result.Tokens[^1]);
                    break;
                case Option<double> { CustomParser: null } plain:
                    plain.CustomParser = result => Read(result, result.Tokens[^1]);
                    break;
                case Option<double[]> { CustomParser: null } repeated:
                    repeated.CustomParser = result => [.. result.Tokens.Select(token => Read(result, token))];
                    break;
            }
        }
    }

    private static double Read(ArgumentResult result, Token token)
    {
        // This also takes NaN and infinity, which are for each verb to accept or refuse.
        if (double.TryParse(token.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return number;
        }
        number = TypedNumber.Read(token.Value);
        if (double.IsNaN(number))
        {
            result.AddError($"{(result.Parent as OptionResult)?.Option.Name} is {TypedNumber.Fault(token.Value)}");
        }
        return number;
    }
}
