using System.Globalization;
using System.Text.RegularExpressions;

namespace Ante.Rules.Tests;

/// <summary>Turns a scenario around: buyers sell, bids are offers, and prices are reflected in the opening middle, 2.10.</summary>
internal static partial class Mirror
{
    public static string Of(string script) => Field().Replace(script, field =>
    {
        var (key, value) = (field.Groups[1].Value, field.Groups[2].Value);
        return key switch
        {
            "side" => value == "buy" ? "side=sell" : "side=buy",
            "bid" => $"ask={Reflect(value)}",
            "ask" => $"bid={Reflect(value)}",
            "bid-size" => $"ask-size={value}",
            "ask-size" => $"bid-size={value}",
            "price" or "stop" => $"{key}={Reflect(value)}",
            _ => field.Value,
        };
    });

    private static string Reflect(string price) =>
        price == "0" ? price : (4.20m - decimal.Parse(price, CultureInfo.InvariantCulture)).ToString(CultureInfo.InvariantCulture);

    [GeneratedRegex(@"([a-z-]+)=(\S+)")]
    private static partial Regex Field();
}
