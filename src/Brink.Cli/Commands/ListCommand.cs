using System.CommandLine;
using Brink.Cli.Shell;
using Brink.Cli.Suites;
using Brink.Problems;

namespace Brink.Cli.Commands;

/// <summary>brink list.</summary>
internal sealed class ListCommand : BrinkCommand
{
    private readonly Argument<string> _kind;
    private readonly Option<bool> _json;

    public ListCommand()
        : base("list", "Show the built-in problems, solvers, mutations and constraint handlers", "list", "list solvers")
    {
        _kind = AddArgument("KIND", "Only these: problems, suites, disguises, solvers, mutations or constraints");
        _kind.Arity = ArgumentArity.ZeroOrOne;
        _json = OutputOptions.AddJson(this);
    }

    public override ExitCode Run(Invocation invocation)
    {
        var shown = invocation.Value(_kind) is { } kind ? [Choices.Find("list", kind, Catalogue.All, each => each.Name)]
            : Catalogue.All;
        new Presenter(invocation.Terminal, invocation.IsOn(_json), report: null)
            .Show(() => shown.Select(each => each.ToTable()), () => Catalogue.Json(shown), page: () => "");
        return ExitCode.Success;
    }
}
