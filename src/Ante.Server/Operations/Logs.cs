using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace Ante.Server.Operations;

public enum LogFormat
{
    Text,
    Json,
}

public static class Logs
{
    /// <summary>A log that never blocks its writers: a thread of its own prints, and lines are dropped if it falls 10,000 behind.</summary>
    public static Logger ToStandardError(LogFormat format)
    {
        ITextFormatter formatter = format == LogFormat.Json
            ? new RenderedCompactJsonFormatter()
            : new MessageTemplateTextFormatter(
                "{UtcTimestamp:yyyy-MM-ddTHH:mm:ss.fffZ} {Level:u3} {Message:l}{NewLine}", CultureInfo.InvariantCulture);
        return new LoggerConfiguration().WriteTo.Async(sinks => sinks.Console(formatter, standardErrorFromLevel: LogEventLevel.Verbose))
            .CreateLogger();
    }
}
