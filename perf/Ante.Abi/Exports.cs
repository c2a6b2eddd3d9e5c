using System.Runtime.InteropServices;
using Ante.Messages;

namespace Ante.Abi;

/// <summary>The library's entry points.</summary>
internal static unsafe class Exports
{
    private static Adapter? _adapter;

    [UnmanagedCallersOnly(EntryPoint = "engine_init")]
    public static void Init(ulong seed, Transport* transport, void* sink) => _adapter = new Adapter(*transport, sink);

    [UnmanagedCallersOnly(EntryPoint = "engine_shutdown")]
    public static void Shutdown() => _adapter = null;

    [UnmanagedCallersOnly(EntryPoint = "engine_on_new_order")]
    public static void OnNewOrder(Request* request) => _adapter!.Handle(MessageType.NewOrder, request);

    [UnmanagedCallersOnly(EntryPoint = "engine_on_cancel")]
    public static void OnCancel(Request* request) => _adapter!.Handle(MessageType.Cancel, request);

    [UnmanagedCallersOnly(EntryPoint = "engine_on_modify")]
    public static void OnModify(Request* request) => _adapter!.Handle(MessageType.Modify, request);

    /// <summary>The interface forbids looking ahead in a batch, so each message is matched and reported before the next is read.</summary>
    [UnmanagedCallersOnly(EntryPoint = "engine_on_batch")]
    public static void OnBatch(Message* messages, uint count)
    {
        var adapter = _adapter!;
        for (var message = messages; message < messages + count; message++)
            adapter.Handle(message->Type, &message->Request);
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_flush")]
    public static void Flush()
    {
        // Every report was pushed before its call returned.
    }

    [UnmanagedCallersOnly(EntryPoint = "engine_query_best_bid")]
    public static long BestBid() => _adapter!.BestTicks(Side.Buy) ?? long.MinValue;

    [UnmanagedCallersOnly(EntryPoint = "engine_query_best_ask")]
    public static long BestAsk() => _adapter!.BestTicks(Side.Sell) ?? long.MaxValue;

    [UnmanagedCallersOnly(EntryPoint = "engine_query_depth_at")]
    public static ulong DepthAt(long ticks, byte side) => (ulong)_adapter!.DepthAt(ticks, (Side)side);
}
