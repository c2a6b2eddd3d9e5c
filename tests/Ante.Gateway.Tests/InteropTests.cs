using System.Text;
using System.Text.RegularExpressions;

namespace Ante.Gateway.Tests;

/// <summary>The gateway against software that knows nothing of Ante.</summary>
public sealed class InteropTests
{
    [Needs("g++", "/usr/include/quickfix/Session.h", "tshark", "text2pcap")]
    public async Task QuickFix_trades_quotes_and_gets_its_missed_fill_with_no_Reject_and_tshark_decodes_it_all()
    {
        using var folder = new TempFolder();
        var (program, source) = (folder.PathOf("initiator"), Repository.PathOf("tests", "Ante.Gateway.Tests", "initiator.cpp"));
        await RunAsync("g++", "-std=c++14", "-w", source, "-o", program, "-lquickfix", "-pthread");
        await using var venue =
            await Venue.StartAsync($"risk by=MM class=XYZ trades=1 ticks=1\norder by=BRK id=1 series={Call} side=sell qty=3 price=2.15");
        var settings = WriteSettings(folder, venue);

        using var first = ChildProcess.Start(program, settings);
        await first.WaitForAsync("ready");
        await TalkAsync(first, $"35=D|{Limit("take", 1, 3, "2.15")}", "8", "11=take.*39=2");
        await TalkAsync(
            first, $"35=D|11=rest|55=XYZ|541=20270115|201=0|202=50|54=1|38=5|40=2|44=1|60={FixClient.Now}", "8", "11=rest.*150=0");
        await TalkAsync(first, $"35=G|41=rest|{Limit("more", 1, 9, "1.05", series: Put)}", "8", "11=more.*150=5");
        await TalkAsync(first, $"35=F|11=late|41=take|55={Call}|54=1|38=3|60={FixClient.Now}", "9", "102=0");
        await TalkAsync(first, $"35=D|{Limit("bad", 1, 1, "2.03")}", "8", "11=bad.*150=8");
        await TalkAsync(first, $"35=H|11=more|55={Put}|54=1", "8", "150=I");
        await TalkAsync(first, $"35=q|11=none|530=1|55={Call}|60={FixClient.Now}", "r", "533=0");
        await TalkAsync(first, "35=x|320=list|559=4", "y", "393=2");
        await TalkAsync(first, "35=V|262=md|263=1|264=1|265=1|267=3|269=0|269=1|269=2|146=1|55=XYZ", "W", Put);
        await TalkAsync(first, "35=V|262=no|263=0|264=1|267=1|269=0|146=1|55=ABC", "Y", "281=0");
        await TalkAsync(first, $"35=S|117=q|55={Call}|132=2.20|133=2.40|134=10|135=10", "AI", "297=12");
        await TalkAsync(
            first,
            $"35=i|117=m|296=1|302=s|311=XYZ|304=2|295=2|299=a|55={Call}|132=2.05|133=2.15|134=10|135=10"
                + $"|299=b|55={Put}|132=1.01|133=2|134=10|135=10",
            "b",
            "299=b.*368=8");
        await venue.RunAsync($"order by=BRK id=2 series={Call} side=buy qty=2");
        await first.WaitForAsync("app .*35=X.*269=2");
        await TalkAsync(first, "35=Z|117=z|298=4", "b", "297=4");
        await TalkAsync(first, $"35=R|131=r|146=1|55={Call}", "j", "380=3");
        first.Kill();
        await venue.WaitForLogAsync("is gone");

        await venue.RunAsync($"order by=BRK id=3 series={Put} side=sell qty=9");
        using var second = ChildProcess.Start(program, settings);
        await second.WaitForAsync(@"app .*\|35=8\|.*\|43=Y\|.*\|11=more\|.*\|32=9\|.*\|39=2\|");
        await TalkAsync(second, $"35=H|11=more|55={Put}|54=1", "8", "39=2.*150=I");
        var wire = Regex.Matches(first.Output + (await second.FinishAsync()).Output, "^(in|out) (8=.*)$", RegexOptions.Multiline);

        var types = wire.Select(line => new FixText(line.Groups[2].Value.Replace('|', '\u0001')).Type).ToList();
        Assert.DoesNotContain("3", types);
        Assert.Superset(new HashSet<string>("A 2 4 5 8 9 r y W X Y AI b j".Split(' ')), types.ToHashSet());
        Assert.Equal(types.Select(type => $"{type}\t1\t\t"), await DecodeAsync(folder, wire));
    }

    private static async Task TalkAsync(ChildProcess initiator, string message, string type, string answer)
    {
        await initiator.Input.WriteLineAsync(message.TrimEnd('|'));
        await initiator.WaitForAsync($@"app .*\|35={type}\|.*{answer}");
    }

    private static string WriteSettings(TempFolder folder, Venue venue) => folder.Write("initiator.cfg", $"""
        [SESSION]
        ConnectionType=initiator
        BeginString=FIX.4.4
        SenderCompID={venue.Daemon.LoginOf("MM").User}
        Password={venue.Daemon.LoginOf("MM").Password}
        TargetCompID=ANTE
        SocketConnectHost=127.0.0.1
        SocketConnectPort={venue.Gateway.Address.Port}
        SocketNodelay=Y
        StartTime={DateTime.UtcNow.AddHours(-1):HH:mm:ss}
        EndTime={DateTime.UtcNow.AddHours(1):HH:mm:ss}
        HeartBtInt=30
        LogonTimeout=120
        ReconnectInterval=1
        FileStorePath={folder.PathOf("store")}
        UseDataDictionary=Y
        DataDictionary={FixText.DictionaryPath}

        """);

    /// <summary>For each message: its type, whether its checksum is good, and what tshark found malformed or odd.</summary>
    /// <remarks>Capturing needs privileges, so the bytes that crossed the socket are put in TCP segments afterwards.</remarks>
    private static async Task<string[]> DecodeAsync(TempFolder folder, IEnumerable<Match> wire)
    {
        var dump = wire.Select(line => $"{(line.Groups[1].Value == "in" ? 'I' : 'O')}\n000000 "
            + BitConverter.ToString(Encoding.Latin1.GetBytes(line.Groups[2].Value.Replace('|', '\u0001'))).Replace('-', ' '));
        var capture = folder.PathOf("fix.pcapng");
        await RunAsync("text2pcap", "-D", "-T", "9402,40000", folder.Write("fix.txt", $"{string.Join('\n', dump)}\n"), capture);
        string[] fields = ["-e", "fix.MsgType", "-e", "fix.checksum_good", "-e", "_ws.malformed", "-e", "_ws.expert.message"];
        var decoded = await RunAsync("tshark", ["-n", "-r", capture, "-d", "tcp.port==9402,fix", "-T", "fields", .. fields]);

        // Later releases of tshark write a flag as a word.
        return [.. decoded.Lines.Select(line => line.Replace("\tTrue\t", "\t1\t"))];
    }

    private static async Task<Outcome> RunAsync(string program, params string[] arguments)
    {
        using var process = ChildProcess.Start(program, arguments);
        var outcome = await process.FinishAsync();
        Assert.True(outcome.Status == 0, outcome.Error);
        return outcome;
    }
}
