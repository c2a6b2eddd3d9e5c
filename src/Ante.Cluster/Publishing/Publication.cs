using System.Runtime.InteropServices;

namespace Ante.Cluster.Publishing;

/// <summary>How far publishing has come.</summary>
/// <param name="Through">The events up to this number need not be published again.</param>
/// <param name="MarketEnd">Where that stream then ended. If it ends sooner, NATS has lost events.</param>
/// <param name="FillsEnd">Likewise.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct Publication(long Through, ulong MarketEnd, ulong FillsEnd);
