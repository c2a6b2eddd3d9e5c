namespace Ante.Gateway.Tests;

/// <summary>The messages that tests send most, with the fields that FIX requires and no test cares about filled in.</summary>
internal static class Sending
{
    public const string Call = TestDaemon.Series;
    public const string Put = "XYZ270115P00050000";

    public static string Limit(string id, int side, int qty, string price, string more = "", string series = Call) =>
        $"11={id}|55={series}|54={side}|38={qty}|40=2|44={price}|60={FixClient.Now}|{more}";

    public static void Buy(this FixClient client, string id, int qty, string price, string more = "", string series = Call) =>
        client.Send("D", Limit(id, 1, qty, price, more, series));

    public static void Sell(this FixClient client, string id, int qty, string price, string more = "", string series = Call) =>
        client.Send("D", Limit(id, 2, qty, price, more, series));

    public static void Order(this FixClient client, string fields) => client.Send("D", $"{fields}|60={FixClient.Now}");

    public static void Cancel(this FixClient client, string id, string of) =>
        client.Send("F", $"11={id}|41={of}|55={Call}|54=1|38=1|60={FixClient.Now}");

    public static void ReplaceBuy(this FixClient client, string id, string of, int qty, string price, string more = "") =>
        client.Send("G", $"41={of}|{Limit(id, 1, qty, price, more)}");

    public static void AskStatus(this FixClient client, string id) => client.Send("H", $"11={id}|55={Call}|54=1|790=s");

    public static void MassCancel(this FixClient client, string id, string fields) =>
        client.Send("q", $"11={id}|{fields}|60={FixClient.Now}");

    public static void Quote(this FixClient client, string id, string bid, string ask, string more = "", string series = Call) =>
        client.Send("S", $"117={id}|55={series}|132={bid}|133={ask}|134=20|135=20|{more}");

    /// <summary>
    /// Shows that nothing else was on its way: a cancel of every order in a series that has none goes through the exchange.
    /// </summary>
    public static void ExpectNothingMore(this FixClient client)
    {
        client.MassCancel("end", "530=1|55=XYZ990115C00001000");
        client.Expect("35=r|11=end");
    }
}
