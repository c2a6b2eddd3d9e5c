namespace Ante.Wire.Tests;

public sealed class HostAndPortTests
{
    [Theory]
    [InlineData("127.0.0.1:9400", "127.0.0.1")]
    [InlineData("[::1]:9400", "::1")]
    [InlineData("venue.example:9400", "venue.example")]
    public void An_address_reads_as_it_is_written(string text, string host)
    {
        Assert.Equal(new HostAndPort(host, 9400), HostAndPort.Parse(text));
        Assert.Equal(text, HostAndPort.Parse(text).ToString());
    }

    [Theory]
    [InlineData("")]
    [InlineData("9400")]
    [InlineData("localhost")]
    [InlineData("localhost:65536")]
    [InlineData("localhost:-1")]
    [InlineData("http://localhost:80")]
    public void Anything_else_is_refused_with_the_right_form(string text) =>
        Assert.Contains("HOST:PORT", Assert.Throws<ArgumentException>(() => HostAndPort.Parse(text)).Message, StringComparison.Ordinal);
}
