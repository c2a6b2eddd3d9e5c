namespace Ante.Replay;

public enum ReplayFormat
{
    Text,
    Json,
    Csv,
}
