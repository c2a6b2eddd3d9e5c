using System.Text;
using Ante.Chains;

namespace Ante.Quoting.Tests.Chains;

internal static class Chain
{
    public static OptionChain Read(string text, ChainOptions? options = null, string name = "chain.csv") =>
        Read(Encoding.UTF8.GetBytes(text), options, name);

    public static OptionChain Read(byte[] bytes, ChainOptions? options = null, string name = "chain.csv") =>
        ChainReader.Read(new MemoryStream(bytes), name, options ?? new ChainOptions());

    public static string Refusal(string text, ChainOptions? options = null) =>
        Assert.Throws<FormatException>(() => Read(text, options)).Message;

    /// <summary>Each series with its prices, such as <c>XYZ270115C00050000 2.05 2.2</c>.</summary>
    public static string[] Markets(this OptionChain chain) =>
        [.. chain.Classes.SelectMany(listed => listed.Quotes)
            .Select(quote => $"{quote.Series} {quote.Bid.Dollars:0.####} {quote.Ask.Dollars:0.####}")];

    /// <summary>Each series with its whole quote, such as <c>XYZ270115C00050000 20 2.05 2.2 30</c>.</summary>
    public static string[] Quotes(this OptionChain chain) =>
        [.. chain.Classes.SelectMany(listed => listed.Quotes)
            .Select(quote => $"{quote.Series} {quote.BidSize} {quote.Bid.Dollars:0.####} {quote.Ask.Dollars:0.####} {quote.AskSize}")];
}
