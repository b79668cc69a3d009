using Brink.Modeling.Formulas.Tapes;
using Brink.Problems;

namespace Brink.Modeling.Formulas.Structures;

/// <summary>Reads a problem's <see cref="Structure"/> off its graph, to which it adds the nodes that it needs.</summary>
internal sealed class StructureFinder(Graph graph, bool hasOutputs)
{
    private readonly KinkMap _kinks = new(graph);
    private readonly Allowance _allowance = new();
    private readonly Dictionary<Quantity, int> _numberOf = [];
    private readonly List<Quantity> _members = [];
    private readonly List<(Quantity Quantity, Structure.Formula Formula)> _formulas = [];

    /// <summary>Comes before any row.</summary>
    public void AddObjective(int node, bool isMaximized)
    {
        var cost = isMaximized ? graph.Apply(Op.Negate, node) : node;
        Add(cost, function: 0, isHard: false, Builder(isHard: false).Build(cost, wantsSquares: true), isSplit: false);
    }

    /// <summary>The same for the rows of several objectives, which are left whole. The first is also the cost.</summary>
    public void AddObjectives(IReadOnlyList<Root> costs)
    {
        Add(costs[0].Node, function: 0, isHard: false, piece: null, isSplit: false);
        foreach (var cost in costs)
        {
            Add(cost.Node, cost.Row + 1, isHard: false, piece: null, isSplit: false);
        }
    }

    public void AddRow(Root root, Constraint constraint)
    {
        if (constraint.Kind == ConstraintKind.PassFail || constraint.Equations is not null)
        {
            return;
        }

        // In an equality a kink is convex for one side and a choice for the other, so it is left whole.
        var isKinked = constraint.Kind == ConstraintKind.Inequality && _kinks.HasKink(root.Node);
        var parts = isKinked ? new RowSplitter(graph, _kinks, _allowance).Split(root.Node) : [root.Node];
        foreach (var part in parts)
        {
            var piece = isKinked ? Builder(constraint.Hard).Build(part, wantsSquares: false) : null;
            Add(part, root.Row + 1, constraint.Hard, piece, isSplit: parts.Count > 1);
        }
    }

    /// <summary>Null if nothing was found.</summary>
    public Structure? Finish(IEnumerable<(string Name, double[] Values)> columns)
    {
        if (_formulas.Count == 0)
        {
            return null;
        }

        Quantity[] all = [.. _members, .. _formulas.Map(formula => formula.Quantity)];
        var roots = all.Map((number, k) => new Root(number.Node, k));
        var whole = TapeCompiler.Compile(graph, roots);
        var hard = TapeCompiler.Compile(graph, Array.FindAll(roots, root => all[root.Row].IsHard));
        return new(
            _members.Map(member => new Structure.Member(member.IsHard, IsFree(member.Node))),
            _formulas.Map(formula => formula.Formula),
            CalculatorOf(whole, hard))
        {
            Squares = _formulas[0].Formula is { Function: 0 } cost && SumOfSquares.In(cost.Piece) is { } squares
                ? MeasurementFinder.Describe(squares, graph, _members.Map(member => member.Node), columns)
                : null,
        };
    }

    private static Func<Structure.Calculator> CalculatorOf(Tape whole, Tape hard) => () =>
    {
        ScalarMachine[] machines = [new(whole), new(hard)];
        return (variables, outputs, onlyHard, values) =>
            machines[onlyHard ? 1 : 0].Run(variables, outputs, stride: 1, lane: 0, objective: [], values);
    };

    private bool IsFree(int node) => hasOutputs && !graph.InputsOf(node).HasFlag(Inputs.Outputs);

    private PieceBuilder Builder(bool isHard) => new(graph, _kinks, _allowance, node => MemberOf(new(node, isHard)));

    private int MemberOf(Quantity member)
    {
        if (_numberOf.TryAdd(member, _members.Count))
        {
            _members.Add(member);
        }

        return _numberOf[member];
    }

    private void Add(int node, int function, bool isHard, Piece? piece, bool isSplit)
    {
        if (piece is not null || isSplit || IsFree(node))
        {
            _formulas.Add((new(node, isHard), new(function, piece, IsFree(node))));
        }
    }

    private sealed record Quantity(int Node, bool IsHard);
}
