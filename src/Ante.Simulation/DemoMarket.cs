using Ante.Client;

namespace Ante.Simulation;

/// <summary>
/// The market of <c>ante demo</c>: a data folder, a simulation on it, and a check of its journal at the end.
/// The caller runs a daemon on <see cref="Folder"/> during <see cref="TradeAsync"/>, and stops it before <see cref="VerifyReplay"/>.
/// </summary>
public sealed class DemoMarket : IDisposable
{
    /// <summary>What one run may add to its folder. A demo that is left running must not fill the disk.</summary>
    private const long MaxBytes = 2L << 30;

    private readonly ReplayCheck _check = new();
    private readonly SimulationOptions _options;
    private readonly TextWriter _output, _error;
    private readonly bool _keepsFolder, _isTemporary;
    private bool _isKept;

    /// <param name="options">What to simulate.</param>
    /// <param name="folder">A folder to keep the venue in from run to run, or null for a temporary one.</param>
    /// <param name="keepsFolder">Whether to keep a temporary folder.</param>
    /// <param name="output">Receives the results.</param>
    /// <param name="error">Receives warnings.</param>
    /// <exception cref="ArgumentException">The folder holds some other venue, or was begun with another chain.</exception>
    public DemoMarket(SimulationOptions options, string? folder, bool keepsFolder, TextWriter output, TextWriter error)
    {
        (_output, _error, _keepsFolder, _isTemporary) = (output, error, keepsFolder, folder is null);
        Folder = folder ?? Directory.CreateTempSubdirectory("ante-demo-").FullName;
        string[] given = [.. options.Chain?.Classes.Select(listed => $"{listed.Name}") ?? []];
        var earlier = DemoRecord.In(Folder);
        (_options, Record) = (options with { HasCollars = true, OwnsVenue = earlier is not null }, earlier ?? new DemoRecord(given));
        if (earlier is null)
            Record.SaveIn(Folder);
        else if (given.Except(earlier.Chain).FirstOrDefault() is { } unlisted)
            throw new ArgumentException($"the demo in {Folder} was begun without a chain of {unlisted}: name a new folder to trade one");
        else if (earlier.Chain.Except(given).FirstOrDefault() is { } unpriced)
            error.WriteLine($"ante: without its --chain, {unpriced} is quoted at a volatility of 30%");
    }

    /// <summary>A broker that the simulation registers, and leaves to the user.</summary>
    public static Name Guest => Participants.Guest;

    public string Folder { get; }

    /// <summary>What the last run in this folder left.</summary>
    public DemoRecord Record { get; }

    /// <summary>Notes the ways in, for the next run in this folder.</summary>
    public void Remember(string user, string password, IReadOnlyDictionary<string, int> ports) =>
        (Record with { User = user, Password = password, Ports = ports }).SaveIn(Folder);

    public async Task TradeAsync(Func<SimulationRunner, IMarketView> createView, CancellationToken stop)
    {
        var login = new ClientOptions { DataFolder = Folder, ReconnectLimit = TimeSpan.FromSeconds(10) };
        await using var simulation = await SimulationRunner.ConnectAsync(login, stop);
        simulation.Received += _check.Add;

        var chain = _options.Chain is null ? null : BuiltInChain.WithDemoClasses(_options.Chain);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var isFull = EndWhenFullAsync(ending);
        try
        {
            await simulation.RunAsync(_options with { Chain = chain }, createView, ending.Token);
        }
        finally
        {
            await ending.CancelAsync();
        }

        if (await isFull)
            _error.WriteLine($"ante: stopped, as this run has added its limit of {MaxBytes >> 30} GiB to the demo's data");
        _output.WriteLine($"{simulation.Metrics.Totals}.");
    }

    /// <exception cref="InvalidDataException">The journal does not give the events that the simulation received.</exception>
    public void VerifyReplay()
    {
        // If the check throws, the folder is kept as evidence.
        _isKept = true;
        _output.WriteLine(_check.Verify(Folder));
        _isKept = _keepsFolder;
    }

    public void Dispose()
    {
        if (!_isTemporary)
            return;
        if (_isKept)
            _output.WriteLine($"The data folder is kept. Try: ante replay {Folder}");
        else
            Directory.Delete(Folder, recursive: true);
    }

    private async Task<bool> EndWhenFullAsync(CancellationTokenSource ending)
    {
        var (limit, ended) = (BytesInFolder() + MaxBytes, ending.Token);
        while (BytesInFolder() < limit)
        {
            await Task.Delay(TimeSpan.FromSeconds(5), ended).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (ended.IsCancellationRequested)
                return false;
        }

        await ending.CancelAsync();
        return true;
    }

    /// <summary>The daemon may delete a file while it is being counted.</summary>
    private long BytesInFolder() => new DirectoryInfo(Folder).EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true })
        .Sum(file => file.Exists ? file.Length : 0);
}
