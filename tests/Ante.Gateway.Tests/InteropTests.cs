using System.Text;
using System.Text.RegularExpressions;

namespace Ante.Gateway.Tests;

/// <summary>The gateway against software that knows nothing of Ante.</summary>
public sealed class InteropTests(InteropTests.Initiator initiator) : IClassFixture<InteropTests.Initiator>
{
    [Needs("g++", "/usr/include/quickfix/Session.h", "tshark", "text2pcap")]
    public async Task QuickFix_trades_quotes_and_gets_its_missed_fill_with_no_Reject_and_tshark_decodes_it_all()
    {
        using var folder = new TempFolder();
        var program = await initiator.Program;
        await using var venue =
            await Venue.StartAsync($"risk by=MM class=XYZ trades=1 ticks=1\norder by=BRK id=1 series={Call} side=sell qty=3 price=2.15");
        var settings = WriteSettings(
            folder, venue, $"StartTime={DateTime.UtcNow.AddHours(-1):HH:mm:ss}\nEndTime={DateTime.UtcNow.AddHours(1):HH:mm:ss}");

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

    [Needs("g++", "/usr/include/quickfix/Session.h")]
    public async Task With_the_manuals_settings_QuickFix_trades_a_spread_and_keeps_its_session_and_its_order_past_midnight()
    {
        using var folder = new TempFolder();
        var (program, clock, shiftFile) = (await initiator.Program, new ShiftedTime(), folder.PathOf("shift"));
        await using var venue = await Venue.StartAsync(Venue.Modern, options => options with { Time = clock });
        var midnight = DateTime.UtcNow.Date.AddDays(1);
        MoveTo(midnight.AddHours(-1));
        using var member = ChildProcess.Start(program, WriteSettings(folder, venue), shiftFile);
        await member.WaitForAsync("ready");
        await TalkAsync(member, $"35=AB|{MultilegTests.Spread("1", "B", 2, "1.20")}", "8", "11=1.*39=2.*442=3");
        await TalkAsync(member, $"35=AB|{MultilegTests.Spread("2", "B", 5, "0.90", "59=1")}", "8", "11=2.*39=0");

        MoveTo(midnight.AddHours(1));
        await member.WaitForAsync(@"(?s)ready.*\|35=5\|.*ready");
        await venue.RunAsync($"spread by=BRK id=1 qty=3 price=-0.90 legs={Call}:sell:1,{Put}:buy:1");

        await member.WaitForAsync(@"app .*\|11=2\|14=3\|.*442=3");
        await TalkAsync(member, $"35=AC|41=2|{MultilegTests.Spread("1", "B", 4, "0.85")}", "8", @"11=1\|14=3.*150=5");
        Assert.Equal(2, Regex.Count(member.Output, @"in .*\|35=A\|"));
        Assert.DoesNotMatch(@"\|35=3\||\|141=Y\||in .*\|35=5\||in .*\|35=8\|.*\|43=Y\|.*\|11=1\|", member.Output);

        void MoveTo(DateTime time)
        {
            clock.Seconds = (long)(time - DateTime.UtcNow).TotalSeconds;
            File.Move(folder.Write("next", $"{clock.Seconds}"), shiftFile, overwrite: true);
        }
    }

    private static async Task TalkAsync(ChildProcess member, string message, string type, string answer)
    {
        await member.Input.WriteLineAsync(message.TrimEnd('|'));
        await member.WaitForAsync($@"app .*\|35={type}\|.*{answer}");
    }

    /// <summary>Those of the manual, with this test's places. Only the waits are changed.</summary>
    private static string WriteSettings(TempFolder folder, Venue venue, string more = "")
    {
        var manual = Regex.Match(File.ReadAllText(Repository.PathOf("docs", "fix.md")), @"\[SESSION\][^`]*").Value;
        var (user, password) = venue.Daemon.LoginOf("MM");
        var placed = manual.Replace("<user>", user).Replace("=9402", $"={venue.Gateway.Address.Port}")
            .Replace("=data/fix", $"={venue.Store}").Replace("=store", $"={folder.PathOf("store")}");
        return folder.Write("initiator.cfg", $"[DEFAULT]\nReconnectInterval=1\nLogonTimeout=120\n{placed}Password={password}\n{more}\n");
    }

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

    /// <summary>The C++ program, which is compiled when a test first needs it.</summary>
    public sealed class Initiator : IDisposable
    {
        private readonly TempFolder _folder = new();

        public Task<string> Program => field ??= CompileAsync();

        public void Dispose() => _folder.Dispose();

        private async Task<string> CompileAsync()
        {
            var (program, source) = (_folder.PathOf("initiator"), Repository.PathOf("tests", "Ante.Gateway.Tests", "initiator.cpp"));
            await RunAsync("g++", "-std=c++14", "-w", source, "-o", program, "-lquickfix", "-pthread");
            return program;
        }
    }

    private sealed class ShiftedTime : TimeProvider
    {
        public long Seconds { get; set; }

        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UtcNow.AddSeconds(Seconds);
    }
}
