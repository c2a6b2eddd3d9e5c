using System.Globalization;
using Ante.Replication;
using Ante.TestNats;

if (args is not (["speed", ..] or ["size", _, ..]))
{
    Console.Error.WriteLine("usage: Ante.Replication speed|size SERIES [flags of `ante serve`]");
    return 2;
}

var isSpeed = args[0] == "speed";
using var nats = await NatsServers.StartAsync(3);
await using var bench = new Bench(nats, args[(isSpeed ? 1 : 2)..]);
await bench.StartAsync();
if (isSpeed)
{
    await Speed.MeasureLatencyAsync(bench);
    await Speed.MeasureRateAsync(bench);
    bench.RequireOneTerm();
}
else
{
    await Sizing.MeasureAsync(bench, int.Parse(args[1], CultureInfo.InvariantCulture));
}

return 0;
