using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Text;
using Brink.Problems;

namespace Brink.Modeling.ProblemFiles;

/// <summary>One constraint's formula, written out as rows.</summary>
internal sealed class ConstraintRule
{
    private readonly Graph _graph;
    private readonly Expander _expander;
    private readonly LocatedText _formula;
    private readonly WholeNumbers _wholeNumbers;
    private readonly int _mostRows;
    private readonly bool _hasLoops;
    private readonly double _tolerance;

    // Each side of the comparisons in hand, for one member.
    private readonly Dictionary<Syntax, Value> _sides = new(ReferenceEqualityComparer.Instance);
    private int _elementCount;
    private ConstraintKind? _kind;
    private int? _index;
    private bool _isInAlternative;
    private bool _comparesLabels;

    public ConstraintRule(Scope scope, LocatedText formula, WholeNumbers wholeNumbers, int mostRows, double tolerance)
    {
        _tolerance = tolerance;
        (_graph, _expander, _formula, _wholeNumbers, _mostRows) =
            (scope.Graph, new(scope, formula), formula, wholeNumbers, mostRows);
        var (body, loops) = Parser.Parse(formula);
        _hasLoops = loops.Count > 0;
        if (!_hasLoops)
        {
            AddRows(body);
            return;
        }

        // With several counters, members are numbered in order.
        _expander.Repeat(loops, step =>
        {
            if (step.Condition is not null)
            {
                throw _expander.Error(loops.FindLast(loop => loop.Filter is not null)?.Filter ?? body,
                    "A constraint's filter cannot depend on a variable or an output. "
                    + "Make its opposite an alternative, as in \"open[i] <= 0 or x[i] >= 5 for i in 1..n\".");
            }

            _index = loops.Count == 1 ? step.Counter : (_index ?? 0) + 1;
            AddRows(body);
        });
    }

    public ConstraintKind Kind => _kind ?? ConstraintKind.Inequality;

    /// <summary>Whether an 'or' has an equality, whose tolerance is then part of the row.</summary>
    public bool HasEqualityAlternative { get; private set; }

    public List<int> Nodes { get; } = [];

    public List<RowLabel> Labels { get; } = [];

    /// <summary>For each row, its comparison; null where it has none or several.</summary>
    public List<RuleSides?> Sides { get; } = [];

    private static IEnumerable<Syntax> Parts(ChainSyntax chain) => chain.Links.Select(link => link.Operand).Prepend(chain.First);

    private static bool HasComparison(Syntax syntax) => syntax is ComparisonSyntax
        || (syntax is ChainSyntax { Links: [{ Operator: TokenKind.And or TokenKind.Or }, ..] } chain
            && Parts(chain).Any(HasComparison));

    private static IEnumerable<Syntax> SidesIn(Syntax syntax) => syntax switch
    {
        ComparisonSyntax comparison => comparison.Links.Select(link => link.Operand).Prepend(comparison.First),
        ChainSyntax chain when HasComparison(chain) => Parts(chain).SelectMany(SidesIn),
        _ => [],
    };

    private void AddRows(Syntax syntax)
    {
        if (!HasComparison(syntax))
        {
            AddVerdicts(syntax);
        }
        else if (syntax is ChainSyntax chain && chain.Links[0].Operator == TokenKind.And)
        {
            Parts(chain).ToList().ForEach(AddRows);
        }
        else if (_sides.Count == 0)
        {
            AddMembers(syntax);
        }
        else if (syntax is ComparisonSyntax comparison)
        {
            AddComparisons(comparison);
        }
        else
        {
            AddAlternatives((ChainSyntax)syntax);
        }
    }

    // A rule on arrays holds for each element, so in "x <= 0 or x >= 5" each element has its own choice.
    private void AddMembers(Syntax rule)
    {
        var sides = SidesIn(rule).ToArray();
        var values = Array.ConvertAll(sides, _expander.ValueOf);
        var (indexBefore, isFamily) = (_index, Array.Exists(values, value => value.Items is not null));
        _elementCount = _hasLoops ? _elementCount : 0;
        _expander.MapValues(values, rule.At, singles =>
        {
            _index = isFamily ? ++_elementCount : _index;
            for (var i = 0; i < sides.Length; i++)
            {
                _sides[sides[i]] = singles[i];
            }

            AddRows(rule);
            return new(singles[0].Node);
        });
        _sides.Clear();
        _index = indexBefore;
    }

    private void AddComparisons(ComparisonSyntax comparison)
    {
        foreach (var (before, link) in SidesIn(comparison).Zip(comparison.Links))
        {
            if ((_sides[before].Labels ?? _sides[link.Operand].Labels) is not null)
            {
                AddLabelComparison(link, _sides[before], _sides[link.Operand]);
                continue;
            }

            var left = _sides[before].Node;
            var right = _sides[link.Operand].Node;
            CheckOperator(link, comparison.Links[0], left, right);
            var (lower, upper) = PointsDown(link) ? (right, left) : (left, right);
            var limit = _graph.ConstantOf(right) ?? _graph.ConstantOf(left) ?? double.NaN;
            var kind = link.Operator == TokenKind.Equal ? ConstraintKind.Equality : ConstraintKind.Inequality;
            var row = _graph.Apply(
                kind == ConstraintKind.Equality || double.IsFinite(limit) ? Op.Subtract : Op.Excess, lower, upper);
            if (kind == ConstraintKind.Equality && _isInAlternative)
            {
                row = _graph.Apply(Op.Subtract, _graph.Apply(Op.Abs, row), _graph.Constant(_tolerance));
                kind = ConstraintKind.Inequality;
                HasEqualityAlternative = true;
            }

            // The limit is the constant side, or a range's outer one.
            var isReversed = _graph.ConstantOf(right) is null && (_graph.ConstantOf(left) is not null
                || (kind != ConstraintKind.Equality && comparison.Links.Count > 1 && before == comparison.First));
            var relation = link.Operator == TokenKind.Equal ? "==" : PointsDown(link) == isReversed ? "<=" : ">=";
            var label = new RowLabel(_index, double.IsFinite(limit) ? limit : 0)
            {
                IsReversed = isReversed && kind == ConstraintKind.Equality,
            };
            Add(kind, row, label, link.At, isReversed ? new(right, relation, left) : new(left, relation, right));
        }
    }

    // Labels differ by no amount, so the row is −1 or 1. In an 'or' it is infinite at first, which leaves the amounts of the
    // other parts as they are.
    private void AddLabelComparison(Link link, Value left, Value right)
    {
        var size = _isInAlternative ? double.PositiveInfinity : 1;
        var row = _graph.Select(_expander.CompareLabels(link, left, right), _graph.Constant(-size), _graph.Constant(size));
        _comparesLabels = true;
        Add(ConstraintKind.Inequality, row, new(_index, 0), link.At);
    }

    private int FiniteOrSign(int row) => _graph.Select(
        _graph.Apply(Op.Equal, _graph.Apply(Op.Abs, row), _graph.Constant(double.PositiveInfinity)),
        _graph.Apply(Op.Sign, row), row);

    private static bool PointsDown(Link link) => link.Operator is TokenKind.Greater or TokenKind.AtLeast;

    private void CheckOperator(Link link, Link first, int left, int right)
    {
        var (sign, step) = PointsDown(link) ? ('>', '+') : ('<', '-');
        var cause = link.Operator switch
        {
            TokenKind.Unequal => "A constraint cannot say 'not equal'. Say how far apart the two must be: abs(a - b) >= 1.",
            TokenKind.Less or TokenKind.Greater when (_graph.InputsOf(left) | _graph.InputsOf(right)) != Inputs.None
                && _wholeNumbers.Contains(left) && _wholeNumbers.Contains(right) =>
                $"A strict '{sign}' between integers is ambiguous, because elsewhere in a constraint it means '{sign}='. "
                + $"Write a {sign}= b to allow equal values, or a {sign}= b {step} 1 to forbid them.",
            not TokenKind.Equal when first.Operator != TokenKind.Equal && PointsDown(link) != PointsDown(first) =>
                "The comparisons of a range must point the same way, as in 0 <= x <= 1.",
            _ => null,
        };
        if (cause is not null)
        {
            throw _formula.At(link.At).Error(cause);
        }
    }

    // One row, which is the least amount by which any alternative is missed.
    private void AddAlternatives(ChainSyntax chain)
    {
        var (first, least, wasInAlternative) = (Nodes.Count, -1, _isInAlternative);
        _isInAlternative = true;
        foreach (var part in Parts(chain))
        {
            AddRows(part);
            if (Kind != ConstraintKind.Inequality)
            {
                throw _expander.Error(
                    part, "An 'or' cannot mix comparisons with true/false outputs. Compare the output: ok == 1.");
            }

            var worst = Nodes.Skip(first).Aggregate((a, b) => _graph.Apply(Op.Max, a, b));
            least = least < 0 ? worst : _graph.Apply(Op.Min, least, worst);
            Labels.RemoveRange(first, Nodes.Count - first);
            Sides.RemoveRange(first, Nodes.Count - first);
            Nodes.RemoveRange(first, Nodes.Count - first);
        }

        _isInAlternative = wasInAlternative;
        least = _comparesLabels && !_isInAlternative ? FiniteOrSign(least) : least;
        Add(ConstraintKind.Inequality, least, new(_index, 0), chain.At);
    }

    private void AddVerdicts(Syntax syntax)
    {
        var value = _expander.ValueOf(syntax);
        var items = value.Items is { Length: > 0 } several ? several : [value];
        for (var i = 0; i < items.Length; i++)
        {
            var node = items[i].Node;
            if (items[i].Items is not null || !IsVerdict(node, syntax))
            {
                throw _expander.Error(
                    syntax, "This constraint has no comparison. Add <=, >= or == and a limit, as in \"x + y <= 0\". "
                    + "Only a simulator's true/false output can stand alone.");
            }

            Add(ConstraintKind.PassFail, FailureOf(node), new(value.Items is null ? _index : Nodes.Count + 1, 0), syntax.At);
        }
    }

    // An amount where true or false is expected shows that a comparison was forgotten, so it must not pass for true.
    private int FailureOf(int verdict)
    {
        var failure = _graph.Apply(Op.Not, verdict);
        var isTruthValue = _graph.Apply(Op.Equal, _graph.Apply(Op.Not, failure), verdict);
        return _graph.Select(isTruthValue, failure, _graph.Constant(double.NaN));
    }

    private bool IsVerdict(int node, Syntax syntax) => _graph[node].Op == Op.Output || syntax switch
    {
        UnarySyntax { Op: Op.Not } not => IsVerdict(_expander.NodeOf(not.Operand), not.Operand),
        ChainSyntax { Links: [{ Operator: TokenKind.And or TokenKind.Or }, ..] } chain =>
            Parts(chain).All(part => IsVerdict(_expander.NodeOf(part), part)),
        _ => false,
    };

    private void Add(ConstraintKind kind, int node, RowLabel label, int at, RuleSides? sides = null)
    {
        if ((_kind ??= kind) != kind)
        {
            throw _formula.At(at).Error(
                "One constraint cannot mix equalities, inequalities and true/false outputs. Give each its own name.");
        }

        if (Nodes.Count == _mostRows)
        {
            throw _formula.Start.Error(
                $"There are too many constraints: the limit is {InputLimits.Show(InputLimits.Constraints)}.");
        }

        Nodes.Add(node);
        Labels.Add(label);
        Sides.Add(sides);
    }
}
