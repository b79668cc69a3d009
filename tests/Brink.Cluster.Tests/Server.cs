using System.Net;
using System.Net.Sockets;
using Brink.Testing;
using Temporalio.Client;

// Each test has a queue of its own, so one server serves all that leave it alone.
[assembly: AssemblyFixture(typeof(Brink.Cluster.Tests.Server))]

namespace Brink.Cluster.Tests;

/// <summary>
/// A real Temporal server on a free loopback port, which sends nothing out. It starts when it is first asked for.
/// </summary>
public sealed class Server : IDisposable
{
    // Below the ephemeral ports, which begin at 32,768, and apart from those of another test run.
    private static int _lastPort = 20_000 + (Environment.ProcessId % 500 * 20);

    private readonly ScratchFolder _folder = new();
    private Child _process;

    public int Port { get; } = FreePort();

    public string Address => FormattableString.Invariant($"127.0.0.1:{Port}");

    /// <summary>What to add to its command line.</summary>
    public string[] Flags { get; init; } = [];

    /// <summary>A port that stays free until it is used, since the system gives none of these to another program.</summary>
    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _lastPort);
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, port);
                listener.Start();
                return port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
            }
        }
    }

    public async Task<TemporalClient> ConnectAsync()
    {
        lock (_folder)
        {
            _process ??= new(_folder.Root,
                [
                    Installed.Program("temporal"), "server", "start-dev", "--ip", "127.0.0.1", "--port", Address.Split(':')[1],
                    "--headless", "--namespace", "other", "--dynamic-config-value", "frontend.enableServerVersionCheck=false",
                    .. Flags,
                ],
                "TEMPORAL_VERSION_CHECK_DISABLED=1", "GOGC=400");
        }

        // It says where it listens once it is ready.
        await Eventually.Holds(() => _process.Output.Contains($":{Port}", StringComparison.Ordinal) || _process.HasExited);
        Assert.False(_process.HasExited, _process.Errors);
        return await TemporalClient.ConnectAsync(new(Address));
    }

    public Task RestartAsync()
    {
        _process.Dispose();
        _process = null;
        return ConnectAsync();
    }

    public void Dispose()
    {
        _process?.Dispose();
        _folder.Dispose();
    }
}
