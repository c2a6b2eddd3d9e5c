using System.Runtime.InteropServices;

namespace Ante.Abi;

// The structs of the C interface in flash1-dev/matching-engine-benchmark. Prices are in ticks of half a cent.

internal enum MessageType : byte
{
    NewOrder,
    Cancel,
    Modify,
}

internal enum ReportType : byte
{
    OrderAck,
    Trade,
    CancelAck,
    ModifyAck,
    CancelReject,
    ModifyReject,
}

/// <summary>A new order. A modify ends after <see cref="Side"/>, and a cancel after <see cref="Sequence"/>.</summary>
[StructLayout(LayoutKind.Sequential, Size = 32)]
internal struct Request
{
    public ulong Id;
    public ulong Sequence;
    public long Ticks;
    public uint Quantity;
    public Messages.Side Side;
    public byte IsImmediate;
}

[StructLayout(LayoutKind.Explicit, Size = 40)]
internal struct Message
{
    [FieldOffset(0)] public MessageType Type;
    [FieldOffset(8)] public Request Request;
}

[StructLayout(LayoutKind.Explicit, Size = 64)]
internal struct Report
{
    [FieldOffset(0)] public ReportType Type;
    [FieldOffset(1)] public Messages.Side Side;
    [FieldOffset(8)] public ulong Sequence;
    [FieldOffset(16)] public ulong Id;
    [FieldOffset(24)] public long Ticks;
    [FieldOffset(32)] public uint Quantity;
    [FieldOffset(40)] public ulong MakerId;
    [FieldOffset(48)] public ulong TakerId;
}

[StructLayout(LayoutKind.Explicit)]
internal unsafe struct Transport
{
    /// <summary>Returns 0 when full. It never blocks, so the call need not tell the garbage collector.</summary>
    [FieldOffset(8)] public delegate* unmanaged[SuppressGCTransition]<void*, Report*, int> Push;
}
