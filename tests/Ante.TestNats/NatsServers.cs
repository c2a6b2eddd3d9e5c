using Ante.Testing;
using NATS.Client.Core;

namespace Ante.TestNats;

/// <summary>Real nats-server processes with JetStream on loopback: one alone, or several as a cluster.</summary>
public sealed class NatsServers : IDisposable
{
    public const string Program = "nats-server";

    private readonly TempFolder _folder = new();
    private readonly ChildProcess?[] _processes;

    private NatsServers(int count, string settings)
    {
        _processes = new ChildProcess?[count];
        ClientPorts = [.. _processes.Select(_ => Ports.Next())];
        int[] routePorts = [.. _processes.Select(_ => Ports.Next())];
        for (var index = 0; index < count; index++)
        {
            // Clients are not told of the other servers, or they would find a way around a link that was cut.
            var routes = string.Join(", ", routePorts.Where((_, other) => other != index).Select(port => $"nats://127.0.0.1:{port}"));
            var cluster = $"cluster {{ name: test, listen: \"127.0.0.1:{routePorts[index]}\", no_advertise: true, routes: [{routes}] }}";
            _folder.Write($"{index}.conf", $$"""
                server_name: n{{index}}
                listen: "127.0.0.1:{{ClientPorts[index]}}"
                jetstream { store_dir: "{{StoreOf(index)}}", max_file_store: 64GB }
                {{(count > 1 ? cluster : "")}}
                {{settings}}
                """);
        }
    }

    public IReadOnlyList<int> ClientPorts { get; }

    public string Url => UrlOf(ClientPorts);

    public ChildProcess this[int index] => _processes[index]!;

    public static string UrlOf(IEnumerable<int> ports) => string.Join(',', ports.Select(port => $"nats://127.0.0.1:{port}"));

    public static async Task<NatsServers> StartAsync(int count, string settings = "")
    {
        var servers = new NatsServers(count, settings);
        try
        {
            await Task.WhenAll(Enumerable.Range(0, count).Select(servers.ReviveAsync));
            return servers;
        }
        catch
        {
            servers.Dispose();
            throw;
        }
    }

    public string StoreOf(int index) => _folder.PathOf($"store{index}");

    public NatsConnection Connect() => new(new NatsOpts { Url = Url, ReconnectWaitMin = TimeSpan.FromMilliseconds(50) });

    public void Kill(int index) => Interlocked.Exchange(ref _processes[index], null)?.Dispose();

    public async Task ReviveAsync(int index)
    {
        _processes[index] = ChildProcess.Start(NeedsAttribute.Find(Program) ?? Program, "-c", _folder.PathOf($"{index}.conf"));
        await this[index].WaitForAsync("Server is ready");
    }

    public void Dispose()
    {
        for (var index = 0; index < _processes.Length; index++)
            Kill(index);
        _folder.Dispose();
    }
}
