using Ante.Quoting.Crowds;

namespace Ante.Cli.Demo;

/// <summary>Shows a crowd at work. It is called between the crowd's steps, so it reads the market without locks.</summary>
internal interface IMarketView : IDisposable
{
    /// <summary>Returns false when the user asks to stop.</summary>
    bool Refresh();
}

internal static class Trading
{
    /// <summary>Opens the market, trades until the time is up or someone stops it, and takes the crowd out again.</summary>
    public static async Task RunAsync(CrowdRunner crowd, CrowdPlan plan, Func<IMarketView> show, CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            await crowd.ArriveAsync(plan.Chain, plan.Seed, ending.Token);
            crowd.Rate = plan.Rate;
            using var view = show();
            ending.CancelAfter(plan.Length ?? Timeout.InfiniteTimeSpan);
            while (view.Refresh())
                await crowd.StepAsync(ending.Token);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // Being stopped is how a crowd's day ends.
        }

        await crowd.LeaveAsync();
    }
}
