namespace Ante.Benchmarks.Flows;

/// <summary>A seeded stream of commands with no end, whose book stays about the same size.</summary>
internal interface IFlow
{
    /// <summary>The commands that list and open the market, in parts. A part is good until the next is asked for.</summary>
    IEnumerable<CommandBuffer> Opening();

    /// <summary>Adds at least one command, and returns how many updates that is: quotes in options flow, otherwise commands.</summary>
    int Next(CommandBuffer into);
}
