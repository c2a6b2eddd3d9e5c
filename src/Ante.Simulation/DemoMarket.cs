using Ante.Client;

namespace Ante.Simulation;

/// <summary>
/// The market of <c>ante demo</c>: a temporary data folder, a simulation on it, and a check of its journal at the end.
/// The caller runs a daemon on <see cref="Folder"/> during <see cref="TradeAsync"/>, and stops it before <see cref="VerifyReplay"/>.
/// </summary>
public sealed class DemoMarket(SimulationOptions options, bool keepsFolder, TextWriter output, TextWriter error) : IDisposable
{
    /// <summary>A demo that is left running must not fill the disk.</summary>
    private const long MaxBytes = 2L << 30;

    private readonly ReplayCheck _check = new();
    private bool _isKept;

    /// <summary>A broker that the simulation registers, and leaves to the user.</summary>
    public static Name Guest => Participants.Guest;

    public string Folder { get; } = Directory.CreateTempSubdirectory("ante-demo-").FullName;

    public async Task TradeAsync(Func<SimulationRunner, IMarketView> createView, CancellationToken stop)
    {
        var login = new ClientOptions { DataFolder = Folder, ReconnectLimit = TimeSpan.FromSeconds(10) };
        await using var simulation = await SimulationRunner.ConnectAsync(login, stop);
        simulation.Received += _check.Add;

        var chain = options.Chain is null ? null : BuiltInChain.WithDemoClasses(options.Chain);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var isFull = EndWhenFullAsync(ending);
        try
        {
            await simulation.RunAsync(options with { Chain = chain }, createView, ending.Token);
        }
        finally
        {
            await ending.CancelAsync();
        }

        if (await isFull)
            error.WriteLine($"ante: stopped, as the demo's data has reached its limit of {MaxBytes >> 30} GiB");
        output.WriteLine($"{simulation.Metrics.Totals}.");
    }

    /// <exception cref="InvalidDataException">The journal does not give the events that the simulation received.</exception>
    public void VerifyReplay()
    {
        // If the check throws, the folder is kept as evidence.
        _isKept = true;
        output.WriteLine(_check.Verify(Folder));
        _isKept = keepsFolder;
    }

    public void Dispose()
    {
        if (_isKept)
            output.WriteLine($"The data folder is kept. Try: ante replay {Folder}");
        else
            Directory.Delete(Folder, recursive: true);
    }

    private async Task<bool> EndWhenFullAsync(CancellationTokenSource ending)
    {
        var (data, ended) = (new DirectoryInfo(Folder), ending.Token);

        // The daemon may delete a file while it is being counted.
        while (data.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Exists ? file.Length : 0) < MaxBytes)
        {
            await Task.Delay(TimeSpan.FromSeconds(5), ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (ended.IsCancellationRequested)
                return false;
        }

        await ending.CancelAsync();
        return true;
    }
}
