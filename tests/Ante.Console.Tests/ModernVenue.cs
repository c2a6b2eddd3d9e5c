namespace Ante.WebConsole.Tests;

/// <summary>A class that is matched pro rata and publishes depth, in which spreads trade.</summary>
internal static class ModernVenue
{
    public const string Call75 = "QRS270219C00075000";
    public const string Call80 = "QRS270219C00080000";
    public const string Put70 = "QRS270219P00070000";
    public const string Put75 = "QRS270219P00075000";
    public const string LaterCall75 = "QRS270319C00075000";

    /// <summary>The underlying is at 75, and the vertical of the two February calls is 1.70 to 1.82.</summary>
    public const string Script = $"""
        start-day date=2027-01-04
        class id=QRS matching=pro-rata tick=penny close=off legal-width=off depth=5
        series id={Call75}
        series id={Call80}
        series id={Put70}
        series id={Put75}
        series id={LaterCall75}
        member id=SPEC role=specialist
        member id=T1 role=trader
        member id=BRK role=broker
        member id=BRK2 role=broker
        member id=OFF role=official
        assign member=SPEC class=QRS
        assign member=T1 class=QRS
        underlying class=QRS state=open price=75
        quote by=SPEC series={Call75} bid=2.86 bid-size=50 ask=2.92 ask-size=50
        quote by=SPEC series={Call80} bid=1.10 bid-size=40 ask=1.16 ask-size=40
        quote by=SPEC series={Put70} bid=0.90 bid-size=50 ask=0.96 ask-size=50
        quote by=SPEC series={Put75} bid=2.48 bid-size=50 ask=2.54 ask-size=50
        quote by=SPEC series={LaterCall75} bid=3.70 bid-size=50 ask=3.80 ask-size=50
        quote by=T1 series={Call75} bid=2.80 bid-size=20 ask=2.98 ask-size=30
        rotate class=QRS
        default series={Call75}

        """;

    public const string Vertical = $"{Call75}:buy:1,{Call80}:sell:1";
}
