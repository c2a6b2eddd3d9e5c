using System.Text;

namespace Ante.Load;

/// <summary>Latency against offered rate as SVG, on logarithmic axes.</summary>
internal static class LatencyPlot
{
    private const int Left = 70, Right = 590, Top = 44, Bottom = 360;

    private static readonly (string Name, string Colour, Func<LatencyRow, Percentiles> Of)[] Curves =
    [
        ("ante, sync", "#c2410c", row => row.Sync),
        ("echo that syncs", "#d6a77a", row => row.SyncingEcho),
        ("ante, os", "#1d4ed8", row => row.Os),
        ("echo", "#8fb0d9", row => row.Echo),
    ];

    public static string Of(List<LatencyRow> rows)
    {
        if (rows.Count < 2)
            throw new InvalidDataException("a plot needs the latency at two rates or more");

        var all = rows.SelectMany(row => Curves.Select(curve => curve.Of(row))).ToList();
        var (low, high) = (Math.Floor(Math.Log10(all.Min(point => point.P50))), Math.Ceiling(Math.Log10(all.Max(point => point.P99))));
        var (slowest, fastest) = (rows.Min(row => row.Rate), rows.Max(row => row.Rate));
        double X(int rate) => Math.Round(Left + ((Right - Left) * Math.Log((double)rate / slowest, (double)fastest / slowest)), 1);
        double Y(double microseconds) => Math.Round(Bottom - ((Bottom - Top) * (Math.Log10(microseconds) - low) / (high - low)), 1);

        var svg = new StringBuilder("""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 410" font-family="sans-serif" font-size="13" fill="#222">
            <rect width="760" height="410" fill="white"/>

            """);
        void Add(string element) => svg.Append(element).Append('\n');
        void Text(double x, double y, string anchor, string text) => Add($"<text x='{x}' y='{y}' text-anchor='{anchor}'>{text}</text>");
        void Line(string colour, bool isDashed, IEnumerable<(double X, double Y)> points, int width = 2) => Add(
            $"<polyline fill='none' stroke='{colour}' stroke-width='{width}' stroke-dasharray='{(isDashed ? "5 4" : "none")}' "
            + $"points='{string.Join(' ', points.Select(point => $"{point.X},{point.Y}"))}'/>");

        Text(Left, 24, "start", "Order to acknowledgement over loopback TCP: p50 (solid) and p99 (dashed)");
        Text((Left + Right) / 2, Bottom + 40, "middle", "offered orders a second");
        for (var power = low; power <= high; power++)
        {
            var microseconds = Math.Pow(10, power);
            Line("#ddd", false, [(Left, Y(microseconds)), (Right, Y(microseconds))], width: 1);
            Text(Left - 8, Y(microseconds) + 4, "end", microseconds < 1000 ? $"{microseconds} µs" : $"{microseconds / 1000} ms");
        }

        foreach (var row in rows)
        {
            Line("#ddd", false, [(X(row.Rate), Top), (X(row.Rate), Bottom)], width: 1);
            Text(X(row.Rate), Bottom + 18, "middle", $"{row.Rate:N0}");
        }

        foreach (var (index, (name, colour, of)) in Curves.Index())
        {
            Line(colour, false, rows.Select(row => (X(row.Rate), Y(of(row).P50))));
            Line(colour, true, rows.Select(row => (X(row.Rate), Y(of(row).P99))));
            Line(colour, false, [(Right + 16, Top + 10 + (22 * index)), (Right + 40, Top + 10 + (22 * index))]);
            Text(Right + 46, Top + 14 + (22 * index), "start", name);
        }

        return svg.Append("</svg>\n").ToString();
    }
}
