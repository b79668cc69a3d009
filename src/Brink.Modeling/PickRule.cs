using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Formulas.Tapes;
using Brink.Modeling.ProblemFiles;
using Brink.Modeling.Text;
using Brink.Problems;

namespace Brink.Modeling;

/// <summary>
/// A rule such as "life >= 2e5 and material == 'steel'" on the points of a front. It needs none of the problem's formulas.
/// </summary>
internal sealed class PickRule
{
    private readonly ProblemDraft _draft = new(folder: "");
    private readonly NameTable _names;
    private readonly Expander _expander;

    private PickRule(Problem problem, LocatedText rule)
    {
        _names = problem.Layout.Names;
        _expander = new(_draft.Scope, rule);

        // To the graph, the objectives are further variables. They come first, because they may share an output's name.
        foreach (var (k, objective) in problem.Objectives.Index())
        {
            Define(new(objective.Name, _names.VariableCount + k, []), Op.Variable, choices: null, rule.Start);
        }

        foreach (var slot in _names.Variables)
        {
            var choices = problem.Variables[slot.Start].Choices is { } texts ? new Labels(texts) { Variable = slot.Name } : null;
            _draft.Scope.Choices.AddRange(choices is null ? [] : [choices]);
            Define(slot, Op.Variable, choices, rule.Start);
        }

        foreach (var slot in _names.Outputs)
        {
            Define(slot with { Start = slot.Start - _names.VariableCount }, Op.Output, choices: null, rule.Start);
        }
    }

    /// <summary>The test of a point, which fails where the rule has no value.</summary>
    /// <param name="problem">Its objectives, variables and outputs are the rule's names.</param>
    /// <param name="text">The rule.</param>
    /// <param name="source">What errors call the rule.</param>
    /// <exception cref="ProblemFileException">The rule has a fault.</exception>
    public static Func<FrontPoint, bool> Compile(Problem problem, string text, string source = "--pick")
    {
        var rule = new LocatedText(text, new SourceText(source, text).At(0));
        var tape = new PickRule(problem, rule).Compile(Expander.ParseAlone(rule));
        return point =>
        {
            var truth = 0.0;
            new ScalarMachine(tape).Run([.. point.Entry.Variables, .. point.Objectives], point.Entry.Outputs, stride: 1, lane: 0,
                new Span<double>(ref truth), []);
            return truth != 0 && !double.IsNaN(truth);
        };
    }

    private Tape Compile(Syntax syntax)
    {
        var node = _expander.NodeOf(syntax);
        RequireTruth(syntax);
        return TapeCompiler.Compile(_draft.Scope.Graph, [new(node, Tape.Objective)]);
    }

    private void Define(Slot slot, Op kind, Labels? choices, Location at)
    {
        if (_draft.Scope.Defines(Names.KeyOf(slot.Name)))
        {
            return;
        }

        var value = _draft.NewInputs(kind, slot.Shape, choices);
        foreach (var (k, node) in value.Nodes.Index())
        {
            _draft.Scope.Graph.Place(node, slot.Start + k);
        }

        _draft.Scope.Define(slot.Name, at, _ => value);
    }

    // An amount would count as true nearly everywhere, and so hide a forgotten comparison.
    private void RequireTruth(Syntax syntax)
    {
        if (syntax is ChainSyntax { Links: [{ Operator: TokenKind.And or TokenKind.Or }, ..] } chain)
        {
            RequireTruth(chain.First);
            chain.Links.ForEach(link => RequireTruth(link.Operand));
        }
        else if (syntax is UnarySyntax { Op: Op.Not } not)
        {
            RequireTruth(not.Operand);
        }
        else if (syntax is not ComparisonSyntax)
        {
            throw _expander.Error(syntax, "This has no comparison. Add <=, >= or == and a value, as in \"cost <= 5\". "
                + "A true/false output is compared with 1.");
        }
    }
}
