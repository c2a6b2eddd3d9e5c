using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Ante.Cluster.Tests;

internal static class Eventually
{
    /// <summary>Only a guard against hanging.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), what);

    public static async Task TrueAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(20))
            Assert.True(waited.Elapsed < Patience, $"it never came true: {what}");
    }

    public static async Task<T> SucceedsAsync<T, TPassing>(Func<Task<T>> attempt)
        where TPassing : Exception
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50))
        {
            try
            {
                return await attempt();
            }
            catch (TPassing) when (waited.Elapsed < Patience)
            {
            }
        }
    }
}
