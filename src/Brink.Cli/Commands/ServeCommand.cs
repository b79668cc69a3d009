using Brink.Cli.Serving;
using Brink.Cli.Shell;
using Brink.Runs.Reports;

namespace Brink.Cli.Commands;

/// <summary>brink serve. Its protocol is in docs/protocol.md.</summary>
internal sealed class ServeCommand(Func<Stream> openInput)
    : BrinkCommand("serve", "Solve a problem whose model is the calling program, by lines of JSON on standard input and output",
        "serve")
{
    public ServeCommand()
        : this(Console.OpenStandardInput)
    {
    }

    public override ExitCode Run(Invocation invocation)
    {
        var messages = new Messages(invocation.Terminal.Print);
        var caller = new Caller(openInput(), invocation.Cancellation);
        using var parent = new ParentWatch(caller.Leave);
        try
        {
            messages.Hello();
            return new ServedRun(Opening.Read(caller.FirstLine()), caller, messages).Serve();
        }
        catch (Exception fault) when (fault is not OperationCanceledException)
        {
            messages.Error(FaultText.Of(fault), isBadInput: fault is InvalidInputException);
            throw;
        }
    }
}
