using System.Threading.Channels;
using Ante.Client;
using Ante.Messages;
using Ante.Messages.Scripts;
using Ante.Recording;

namespace Ante.Cli;

/// <summary>Sends scripts through a client, and looks up the trades that their busts and adjustments name.</summary>
internal sealed class ScriptSender(ExchangeClient client, ClientOptions options)
{
    /// <summary>Lines that arrive closer together than this are one script. If any has a mistake, none is sent.</summary>
    private static readonly TimeSpan ScriptGap = TimeSpan.FromMilliseconds(100);

    private readonly CommandBuffer _command = new();

    /// <summary>Reads a person's answer to a question. If null, nothing is asked.</summary>
    public Func<Task<string?>>? ReadAnswer { get; set; }

    public async Task SendAsync(Script script)
    {
        if (client.Role != Role.Operator && script.Steps.Find(step => IsByAnotherMember(script[step])) is { } another)
        {
            throw new FormatException(
                $"{another.Source}: this login is {client.Member}, and cannot send a command by {script[another].By}");
        }

        if (ReadAnswer is not null)
            await DayConfirmation.RequireAsync(script, client, ReadAnswer);

        var before = client.LastInput;
        try
        {
            foreach (var step in script.Steps)
            {
                var trades = TradeLookup.IsIncomplete(script[step]) ? await LookUpAsync(new TradeLookup(script[step].Bytes)) : null;
                _command.Clear();
                _command.Copy(trades is null ? script[step] : trades.Complete(script[step]));
                await client.PostBatchAsync(_command);
            }

            await client.FlushAsync();
        }
        catch (IOException) when (script.Steps.Count > 0)
        {
            var first = script.Steps[(int)Math.Min(client.LastInput - client.Unacknowledged - before, script.Steps.Count - 1)];
            Console.Error.WriteLine(
                $"{first.Source}: this command and those after it were not acknowledged; `ante replay` shows if any were taken");
            throw;
        }
    }

    /// <summary>Sends lines as they arrive. At a terminal a mistake is reported and reading goes on; otherwise it is an error.</summary>
    public async Task SendLinesAsync(Stream input, bool isTyped)
    {
        var (lines, reader, number) = (ReadLines(input), new ScriptReader(), 0);
        if (isTyped && ReadAnswer is not null)
            ReadAnswer = async () => await lines.WaitToReadAsync() ? await lines.ReadAsync() : null;
        while (await lines.WaitToReadAsync())
        {
            try
            {
                do
                {
                    while (lines.TryRead(out var line))
                        reader.ReadLine(line, new SourceLine(ScriptFile.StandardInput, ++number));
                }
                while (!isTyped && await HasMoreSoonAsync(lines));
                await SendAsync(reader.Script);
            }
            catch (FormatException mistake) when (isTyped)
            {
                Console.Error.WriteLine(mistake.Message);
            }

            reader.Script.Clear();
        }
    }

    private static ChannelReader<string> ReadLines(Stream input)
    {
        var lines = Channel.CreateUnbounded<string>();
        void Read()
        {
            using var text = new StreamReader(input, detectEncodingFromByteOrderMarks: true);
            while (text.ReadLine() is { } line)
                lines.Writer.TryWrite(line.TrimEnd('\x1A'));
        }

        Task.Factory.StartNew(Read, TaskCreationOptions.LongRunning)
            .ContinueWith(read => lines.Writer.Complete(read.Exception?.InnerException));
        return lines.Reader;
    }

    private static async Task<bool> HasMoreSoonAsync(ChannelReader<string> lines)
    {
        var more = lines.WaitToReadAsync().AsTask();
        return await Task.WhenAny(more, Task.Delay(ScriptGap)) == more && await more;
    }

    private bool IsByAnotherMember(CommandRecord command) => !command.Header.By.IsEmpty && command.By != client.Member;

    private async Task<TradeLookup> LookUpAsync(TradeLookup trades)
    {
        await client.FlushAsync();
        if (options.DataFolder is { } folder)
        {
            using var playback = Playback.FromStart(new DataFolder(folder));
            while (playback.Next())
                trades.Observe(playback.Events);
        }
        else if (client.Role is Role.Operator or Role.Official)
        {
            await using var past = await ExchangeClient.ConnectAsync(options with { Follow = Follow.All | Follow.Depth, FromEvent = 1 });
            for (var n = 1L; n < past.FirstNewEvent; n++)
                trades.Observe((await past.Events.ReadAsync()).Record);
        }

        return trades;
    }
}
