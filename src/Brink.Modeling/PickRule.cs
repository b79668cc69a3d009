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
    private readonly Expander _expander;
    private readonly int _truth;
    private readonly int _miss;

    private PickRule(Problem problem, string text)
    {
        var rule = new LocatedText(text, new SourceText("--pick", text).At(0));
        var names = problem.Layout.Names;
        _expander = new(_draft.Scope, rule);

        // To the graph, the objectives are further variables. They come first, because they may share an output's name.
        foreach (var (k, objective) in problem.Objectives.Index())
        {
            Define(new(objective.Name, names.VariableCount + k, []), Op.Variable, choices: null, rule.Start);
        }

        foreach (var slot in names.Variables)
        {
            var choices = problem.Variables[slot.Start].Choices is { } texts ? new Labels(texts) { Variable = slot.Name } : null;
            _draft.Scope.Choices.AddRange(choices is null ? [] : [choices]);
            Define(slot, Op.Variable, choices, rule.Start);
        }

        foreach (var slot in names.Outputs)
        {
            Define(slot with { Start = slot.Start - names.VariableCount }, Op.Output, choices: null, rule.Start);
        }

        var syntax = Expander.ParseAlone(rule);
        _truth = _expander.NodeOf(syntax);
        _miss = MissOf(syntax);
    }

    private Graph Graph => _draft.Scope.Graph;

    /// <summary>The test of a point, which fails where the rule has no value.</summary>
    /// <param name="problem">Its objectives, variables and outputs are the rule's names.</param>
    /// <param name="text">The rule.</param>
    /// <exception cref="ProblemFileException">The rule has a fault.</exception>
    public static Func<FrontPoint, bool> Compile(Problem problem, string text)
    {
        var rule = new PickRule(problem, text);
        var truth = rule.FunctionOf(rule._truth);
        return point => truth(point) is not (0 or double.NaN);
    }

    /// <summary>By how much a point misses the rule: 0 where it holds, and NaN where it has no value.</summary>
    public static Func<FrontPoint, double> CompileMiss(Problem problem, string text)
    {
        var rule = new PickRule(problem, text);
        return rule.FunctionOf(rule._miss);
    }

    private Func<FrontPoint, double> FunctionOf(int node)
    {
        var tape = TapeCompiler.Compile(Graph, [new(node, Tape.Objective)]);
        return point =>
        {
            var value = 0.0;
            new ScalarMachine(tape).Run([.. point.Entry.Variables, .. point.Objectives], point.Entry.Outputs, stride: 1, lane: 0,
                new Span<double>(ref value), []);
            return value;
        };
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
            Graph.Place(node, slot.Start + k);
        }

        _draft.Scope.Define(slot.Name, at, _ => value);
    }

    private int MissOf(Syntax syntax)
    {
        switch (syntax)
        {
            case ChainSyntax { Links: [{ Operator: TokenKind.And or TokenKind.Or } first, ..] } chain:
                var join = first.Operator == TokenKind.And ? Op.Add : Op.Min;
                return chain.Links.Aggregate(MissOf(chain.First), (all, link) => Graph.Apply(join, all, MissOf(link.Operand)));
            case UnarySyntax { Op: Op.Not } not:
                _ = MissOf(not.Operand);
                return Unless(not, Graph.Constant(1));
            case ComparisonSyntax comparison:
                return comparison.Links.Select(link => link.Operand).Prepend(comparison.First).Zip(comparison.Links, MissOf)
                    .Aggregate((a, b) => Graph.Apply(Op.Add, a, b));
            default:
                // An amount would count as true nearly everywhere, and so hide a forgotten comparison.
                throw _expander.Error(syntax, "This has no comparison. Add <=, >= or == and a value, as in \"cost <= 5\". "
                    + "A true/false output is compared with 1.");
        }
    }

    private int MissOf(Syntax before, Link link)
    {
        var left = _expander.SingleOf(before);
        var right = _expander.SingleOf(link.Operand);
        return Unless(new ComparisonSyntax(before, [link]), left.Labels is not null || link.Operator == TokenKind.Unequal
            ? Graph.Constant(1)
            : Graph.Apply(Op.Abs, Graph.Apply(Op.Subtract, left.Node, right.Node)));
    }

    private int Unless(Syntax truth, int amount) => Graph.Select(_expander.NodeOf(truth), Graph.Constant(0), amount);
}
