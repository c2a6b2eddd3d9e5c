using System.Globalization;

namespace Ante.Chains;

/// <summary>Reads a bid or an offer that is more than a number: a wrapped one, a price with its size, or the levels of a book.</summary>
internal static class JsonBookSide
{
    /// <summary>The best price and its size. A form that is not known gives its own text, which will be reported as no price.</summary>
    public static (string Price, string? Size) Read(JsonValue value, bool isBid, JsonNames names)
    {
        var members = value.Members.ToArray();
        if (!value.IsList || (members is [{ Value.IsPlain: true }, { Value.IsPlain: true } size] && !size.Value.Text.Contains('.')))
            return Level(value, names);

        // An empty level has a price of zero.
        var levels = Array.ConvertAll(members, level => Level(level.Value, names));
        var priced = levels.Where(level => NumberOf(level.Price) > 0).OrderBy(level => NumberOf(level.Price) * (isBid ? -1 : 1));
        return priced.FirstOrDefault(levels.FirstOrDefault(("", null)));
    }

    private static (string Price, string? Size) Level(JsonValue value, JsonNames names)
    {
        if (value.IsPlain)
            return (value.Text, null);

        var members = value.Members.ToArray();
        if (members is [])
            return ("", null);
        if (value.IsList)
            return (Level(members[0].Value, names).Price, members is [_, var second, ..] ? second.Value.Text : null);

        var named = members.Select(member => (member.Key, member.Value, Name: names.Names[$"bid{ColumnPath.Separator}{member.Key}"]))
            .OrderBy(member => member.Name.Rank)
            .ToList();
        var price = named.Find(member => member.Name.Kind == ColumnKind.Bid);
        if (price.Key is null)
        {
            return named is [{ Name.Kind: ColumnKind.Unknown } only] && !NumberParser.IsNumeric(only.Key)
                ? Level(only.Value, names)
                : (value.Text, null);
        }

        // A whole number with a scale is no price as it stands, and sources differ on the scale's sign.
        if (!price.Value.Text.Contains('.') && named.Exists(member => IsScale(member.Key) && NumberOf(member.Value.Text) != 0))
            return (value.Text, null);

        // An amount is the price in {amount, currency}, and the size in {price, amount}.
        var size = named.Find(member => member.Name.Kind == ColumnKind.BidSize || (member.Key == "amount" && price.Key != "amount"));
        return (Level(price.Value, names).Price, size.Key is null ? null : Level(size.Value, names).Price);
    }

    private static bool IsScale(string key) => ColumnName.WordOf(key) is "scale" or "exponent" or "expo" or "decimals" or "divisor";

    private static double NumberOf(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : 0;
}
