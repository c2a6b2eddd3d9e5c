using System.Globalization;
using System.Text;

namespace Ante.Gateway.Tests;

/// <summary>
/// The session-level test cases of FIX 4.4, volume 2, under their numbers there. Each begins after a Logon, so 2 is due both ways. Cases 1B
/// and 12 are an initiator's, 17 is about encryption within FIX, and those that need a clock are in <see cref="HeartbeatTests"/>.
/// </summary>
public sealed class SessionCaseTests(SessionCaseTests.SharedVenue shared) : IClassFixture<SessionCaseTests.SharedVenue>
{
    private const string Order = $"55={Call}|54=1|38=1|40=2|44=1|60=NOW";
    private const string Again = "43=Y|122=NOW";

    /// <summary>
    /// A step that begins with <c>&gt;</c> is sent as MsgType, MsgSeqNum and fields; with <c>=</c> as the fields after BodyLength; and with
    /// <c>!</c> as bytes. One that begins with <c>&lt;</c> is the next message that must come. After the steps, nothing else may.
    /// </summary>
    [Theory]
    [InlineData("2a, 4b: in turn", ">0 2", ">1 3 112=x", "<35=0|34=2|112=x")]
    [InlineData("2b: too high", ">1 4 112=b", "<35=2|7=2|16=0", ">1 5 112=c", ">0 2", ">1 3 112=a", "<112=a", "<112=b", "<112=c")]
    [InlineData("2c: too low", ">0 2", ">0 2", "<35=5|58=MsgSeqNum too low, expecting 3 but received 2", "closed")]
    [InlineData("2d: garbled", "!noise 8=FI", ">1 2 112=a", "<112=a")]
    [InlineData("2e: a duplicate", ">1 2 112=a", "<112=a", $">1 2 {Again}|112=a", $">1 3 {Again}|112=b", "<112=b")]
    [InlineData("2f: first sent later", ">0 2", ">0 2 43=Y|122=29990101-00:00:00", "<35=3|45=2|373=10", "<35=5", ">5 3", "closed")]
    [InlineData("2g: no OrigSendingTime", ">0 2 43=Y", "<35=3|45=2|371=122|373=1", ">1 3 112=a", "<112=a")]
    [InlineData("2i: another version", "=4.2 35=0|49=USER|56=ANTE|34=2|52=NOW", "<35=5|58=Incorrect BeginString*", ">5 3", "closed")]
    [InlineData("2k: another sender", "=4.4 35=0|49=X|56=ANTE|34=2|52=NOW", "<35=3|373=9", "<35=5", ">5 3", "closed")]
    [InlineData("2k: another target, and no answer", "=4.4 35=0|49=USER|56=X|34=2|52=NOW", "<35=3|373=9", "<35=5", "closed")]
    [InlineData("2m: too short a length", "!8=FIX.4.4|9=3|35=0|34=2|10=000|", ">1 3 112=a", "<35=2|7=2", $">0 2 {Again}", "<112=a")]
    [InlineData(
        "2m: too great a length", "!8=FIX.4.4|9=9000|35=0|34=2|10=000|", ">0 3", ">1 4 112=a", "<35=2|7=2", $">4 2 {Again}|123=Y|36=4",
        "<112=a")]
    [InlineData("garbled, then silent", "!8=FIX.4.4|9=3|35=0|34=2|10=000|", "<35=1", ">0 3 112=TEST", "<35=2|7=2", $">0 2 {Again}")]
    [InlineData("2m: no length", "!8=FIX.4.4|9=-5|35=0|34=2|10=000|", ">1 2 112=a", "<112=a")]
    [InlineData("2o: a wrong clock", "=4.4 35=0|49=USER|56=ANTE|34=2|52=20200101-00:00:00", "<35=3|373=10", "<35=5", ">5 3", "closed")]
    [InlineData("2q: no such type", ">ZZ 2", "<35=3|45=2|372=ZZ|373=11", ">1 3 112=a", "<112=a")]
    [InlineData("2r: a type that is not taken", $">R 2 131=r|146=1|55={Call}", "<35=j|45=2|372=R|380=3|58=Unsupported Message Type")]
    [InlineData("2t: MsgType is not third", "=4.4 34=2|35=0|49=USER|56=ANTE|52=NOW", ">1 2 112=a", "<112=a")]
    [InlineData("3b: a wrong checksum", "!8=FIX.4.4|9=10|35=0|34=2|10=000|", ">1 2 112=a", "<112=a")]
    [InlineData("3e: a short checksum", "!8=FIX.4.4|9=10|35=0|34=2|10=1|", ">1 2 112=a", "<112=a")]
    [InlineData("no MsgSeqNum", "=4.4 35=0|49=USER|56=ANTE|52=NOW", "<35=5|58=MsgSeqNum (34) is missing*", "closed")]
    [InlineData("5, 7: a heartbeat and rejects", ">0 2", ">3 3 45=1", ">j 4 372=8|380=0", ">1 5 112=a", "<34=2|112=a")]
    [InlineData(
        "8: a resend", $">D 2 11=8|{Order}", "<150=0", ">1 3 112=a", "<35=0", ">ZZ 4", "<35=3", ">2 5 7=1|16=0",
        "<35=4|34=1|36=2|123=Y|43=Y", "<35=8|34=2|43=Y", "<35=4|34=3|36=4", "<35=3|34=4|43=Y", ">2 6 7=3|16=3", "<35=4|34=3|36=4",
        ">2 7 7=4|16=999999", "<35=3|34=4", ">2 8 7=9|16=0")]
    [InlineData("10a: a gap fill past a gap", ">4 5 123=Y|36=9", "<35=2|7=2", $">4 2 {Again}|123=Y|36=5", ">1 9 112=a", "<112=a")]
    [InlineData("10b: a gap fill in turn", ">4 2 123=Y|36=9", ">1 9 112=a", "<112=a")]
    [InlineData("10c: an old gap fill again", $">4 1 {Again}|123=Y|36=9", ">1 2 112=a", "<112=a")]
    [InlineData("10d: an old gap fill", ">4 1 123=Y|36=9", "<35=5|58=MsgSeqNum too low*", "closed")]
    [InlineData("10e: a gap fill that goes nowhere", ">4 2 123=Y|36=2", "<35=3|373=5", ">1 3 112=a", "<112=a")]
    [InlineData("11a, b: a reset", ">4 0 36=9", ">4 77 36=9", ">1 9 112=a", "<112=a")]
    [InlineData("11c: a reset backwards", ">4 2 36=1", "<35=3|373=5", ">1 2 112=a", "<112=a")]
    [InlineData("13b: a Logout", ">5 2", "<35=5|34=2|58=", "closed")]
    [InlineData("14a: no such tag", ">0 2 999=x", "<35=3|371=999|373=0", ">0 3 0=x", "<371=0|373=0", ">1 4 112=a|5000=x", "<112=a")]
    [InlineData("14b: a missing tag", $">D 2 {Order}", "<35=3|45=2|371=11|372=D|373=1")]
    [InlineData("14c: a tag of another type", ">0 2 55=X", "<35=3|371=55|373=2")]
    [InlineData("14d: no value", ">1 2 112=", "<35=3|371=112|373=4")]
    [InlineData("14e: no such value", $">D 2 11=a|{Order}|21=4", "<371=21|373=5", $">D 3 11=a|{Order}|529=1 Z", "<371=529|373=5")]
    [InlineData("14f: a bad format", $">D 2 11=a|{Order}|99=+1", "<371=99|373=6", $">D 3 11=a|{Order}|126=20260230-00:00:00", "<373=6")]
    [InlineData("14g: the header after the body", ">1 2 112=a|50=desk", "<35=3|371=50|373=14")]
    [InlineData("14h: a tag twice", $">D 2 11=a|{Order}|44=2", "<35=3|371=44|373=13")]
    [InlineData("14i: a wrong count", $">D 2 11=a|{Order}|386=2|336=x", "<35=3|371=386|373=16")]
    [InlineData("14j: a group out of order", $">D 2 11=a|{Order}|453=1|452=4|448=x", "<35=3|371=453")]
    [InlineData("14k: a delimiter in a value", ">1 2 112=a|b", "<35=3|45=2|58=malformed*", ">1 3 112=a", "<112=a")]
    [InlineData("14l: a delimiter in data", $">D 2 11=14l|{Order}|354=8|355=a|10=1|b", "<150=0|11=14l")]
    [InlineData("14m: a field that only the order needs", $">D 2 11=14m|55={Call}|54=1|38=1|40=2|60=NOW", "<150=8|58=malformed*")]
    [InlineData("15: any order of fields", $"=4.4 35=D|52=NOW|56=ANTE|34=2|49=USER|44=1|40=2|60=NOW|38=1|54=1|55={Call}|11=15", "<150=0")]
    [InlineData(
        "18: a third party", $">D 2 115=A|116=B|144=C|50=D|142=E|57=F|143=G|11=18|{Order}",
        "<150=0|128=A|129=B|145=C|57=D|143=E|50=F|142=G", ">ZZ 3 128=A|129=B|145=C", "<35=3|115=A|116=B|144=C|128=")]
    [InlineData("19: PossResend", $">D 2 97=Y|11=19|{Order}", "<150=0", $">D 3 97=Y|11=19|{Order}", "<150=I|39=0")]
    [InlineData(
        "20: both have a gap", $">D 2 11=20|{Order}", "<150=0", ">2 4 7=2|16=2", "<35=2|34=3|7=3", "<35=8|34=2|43=Y",
        $">1 3 {Again}|112=a", "<112=a", ">1 5 112=b", "<112=b")]
    [InlineData("21: an empty group", $">D 2 11=21|453=0|{Order}", "<150=0")]
    [InlineData("a reset within a session", ">0 2", ">A 1 98=0|108=300|141=Y", "<35=A|34=1|141=Y", ">1 2 112=a", "<34=2|112=a")]
    [InlineData("a second Logon", ">A 2 98=0|108=300", "<35=5|58=the session is logged on already", ">5 3", "closed")]
    public void The_session_does_what_the_standard_says(string name, params string[] steps)
    {
        var user = shared.Venue.Daemon.LoginOf("BRK").User;
        using var client = shared.Venue.ClientOf("BRK");
        shared.Venue.LogOn(client, reset: true);

        foreach (var step in steps.Select(step => step.Replace("NOW", FixClient.Now).Replace("USER", user)))
        {
            var words = step[1..].Split(' ', step[0] == '=' ? 2 : 3);
            if (step[0] == '>')
                client.Write(client.Frame(words[0], long.Parse(words[1], CultureInfo.InvariantCulture), words.ElementAtOrDefault(2) ?? ""));
            else if (step[0] == '=')
                client.Write(FixText.Frame(words[1], $"FIX.{words[0]}"));
            else if (step[0] == '!')
                client.Write(Encoding.Latin1.GetBytes(step[1..].Replace('|', '\u0001')));
            else if (step[0] == '<')
                (client.Read() ?? throw new EndOfStreamException($"{name}: the connection ended before {step}")).Has(step[1..]);
        }

        if (steps[^1] != "closed")
        {
            client.Write([.. client.Frame("4", 0, "36=1000"), .. client.Frame("5", 1000, "")]);
            client.Read()!.Has("35=5|58=");
        }

        Assert.Null(client.Read());
    }

    public sealed class SharedVenue : IAsyncLifetime
    {
        internal Venue Venue { get; private set; } = null!;

        public async Task InitializeAsync() => Venue = await Venue.StartAsync();

        public async Task DisposeAsync() => await Venue.DisposeAsync();
    }
}
