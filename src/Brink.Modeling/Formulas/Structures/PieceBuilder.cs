using Brink.Problems;

namespace Brink.Modeling.Formulas.Structures;

/// <summary>Finds the kinks and the squares in a formula, and takes all that is smooth beneath them as members.</summary>
/// <param name="graph">The formulas.</param>
/// <param name="kinks">Their kinks.</param>
/// <param name="allowance">The work that is left.</param>
/// <param name="memberOf">Gives a node its number among the members.</param>
internal sealed class PieceBuilder(Graph graph, KinkMap kinks, Allowance allowance, Func<int, int> memberOf)
{
    // A sum of more is nearly smooth, and is better modelled as a whole.
    private const int MostKinksInASum = 1000;

    /// <summary>Null if the formula has no kink, and no square that is wanted.</summary>
    /// <param name="node">The formula.</param>
    /// <param name="wantsSquares">Whether to look for squares that raise it.</param>
    public Piece? Build(int node, bool wantsSquares) => Sum(node, wantsSquares ? 1 : 0, depth: 0);

    private Piece Any(int node, int depth) => graph.ConstantOf(node) is { } value ? new Piece.Sum(value)
        : (Piece?)Sum(node, rise: 0, depth) ?? new Piece.Member(memberOf(node));

    // Rise is the sign of the whole formula's slope in this node, or 0 where squares are not wanted.
    private Piece.Sum? Sum(int node, int rise, int depth)
    {
        if (depth > Allowance.DeepestPiece || (rise == 0 && !kinks.HasKink(node)))
        {
            return null;
        }

        var terms = TermsOf(node, opensAll: rise != 0);
        if (terms.FindAll(term => kinks.HasKink(term.Node)).Count > MostKinksInASum)
        {
            return null;
        }

        List<(double, Piece)> pieces = [];
        List<(double Weight, int Node)> smooth = [];
        var constant = 0.0;
        foreach (var (weight, term) in terms)
        {
            if (graph.ConstantOf(term) is { } value)
            {
                constant += weight * value;
            }
            else if (Term(term, rise * Math.Sign(weight), depth + 1) is { } piece)
            {
                pieces.Add((weight, piece));
            }
            else
            {
                smooth.Add((weight, term));
            }
        }

        if (pieces.Count > 0 && smooth.Count > 0)
        {
            pieces.Add((1, new Piece.Member(memberOf(NodeOfSum(smooth)))));
        }

        return pieces.Count > 0 ? new Piece.Sum(constant, [.. pieces]) : null;
    }

    private int NodeOfSum(List<(double Weight, int Node)> terms)
    {
        int Product(int k) => graph.Apply(Op.Multiply, graph.Constant(terms[k].Weight), terms[k].Node);
        var sum = Product(0);
        for (var k = 1; k < terms.Count; k++)
        {
            sum = graph.Apply(Op.Add, sum, Product(k));
        }

        return sum;
    }

    // A long sum is a deep chain of nodes, so this does not recurse.
    private List<(double Weight, int Node)> TermsOf(int sum, bool opensAll)
    {
        List<(double Weight, int Node)> terms = [];
        var waiting = new Stack<(double, int)>();
        for (waiting.Push((1, sum)); waiting.TryPop(out var next);)
        {
            var (weight, number) = next;
            var (op, a, b, _) = graph[number];
            switch ((opensAll || kinks.HasKink(number)) && allowance.Spend(1) ? op : Op.Constant)
            {
                // The graph orders a sum's operands by their numbers. Taking the partial sum first restores the order as written.
                case Op.Add when graph[b].Op == Op.Add && graph[a].Op != Op.Add:
                    waiting.Push((weight, a));
                    waiting.Push((weight, b));
                    break;
                case Op.Add or Op.Subtract or Op.Excess:
                    waiting.Push((op == Op.Add ? weight : -weight, b));
                    waiting.Push((weight, a));
                    break;
                case Op.Negate:
                    waiting.Push((-weight, a));
                    break;
                case Op.Multiply when Factor(number) is var (factor, rest) && double.IsFinite(weight * factor):
                    waiting.Push((weight * factor, rest));
                    break;
                case Op.Divide when graph.ConstantOf(b) is { } divisor && double.IsFinite(weight / divisor):
                    waiting.Push((weight / divisor, a));
                    break;
                default:
                    terms.Add(next);
                    break;
            }
        }

        return terms;
    }

    // A product as a constant times the rest. That includes w * r * r, which is read as (w r) r.
    private (double Factor, int Other)? Factor(int product)
    {
        (double, int)? Plain(int node) => graph[node] is not (Op.Multiply, var a, var b, _) ? null
            : graph.ConstantOf(a) is { } left ? (left, b)
            : graph.ConstantOf(b) is { } right ? (right, a)
            : null;
        var (_, first, second, _) = graph[product];
        return Plain(product)
            ?? (Plain(second) is var (weight, rest) && rest == first ? (weight, graph.Apply(Op.Multiply, rest, rest)) : null);
    }

    private Piece? Term(int number, int rise, int depth)
    {
        var (op, a, b, _) = graph[number];
        if (allowance.IsSpent || (rise == 0 && !kinks.HasKink(number)))
        {
            return null;
        }

        Piece? Curve(int argumentRise, Func<double, double> function, Func<double, double> slope) =>
            Sum(a, argumentRise, depth) is { } argument ? new Piece.Curve(argument, function, slope) : null;
        Piece? Power(double p) => Curve(p is > 0 and < 1 ? rise : 0, x => Math.Pow(x, p), x => p * Math.Pow(x, p - 1));
        Piece[] BothSigns(int node) => [Any(node, depth), new Piece.Sum(0, (-1, Any(node, depth)))];
        return op switch
        {
            Op.Max or Op.Min when kinks.ArgumentsOf(number) is var arguments && allowance.Spend(arguments.Count) =>
                new Piece.Extreme(op == Op.Max ? 1 : -1, [.. arguments.SelectMany(argument =>
                    op == Op.Max && graph[argument].Op == Op.Abs ? BothSigns(graph[argument].A) : [Any(argument, depth)])]),
            Op.Abs => new Piece.Extreme(1, BothSigns(a)),
            Op.Sqrt => Curve(rise, Math.Sqrt, x => 0.5 / Math.Sqrt(x)),
            Op.Log => Curve(rise, Math.Log, x => 1 / x),
            Op.Log10 => Curve(rise, Math.Log10, x => 1 / (x * Math.Log(10))),
            Op.Exp => Curve(0, Math.Exp, Math.Exp),
            Op.Pow or Op.WholePower when graph.ConstantOf(b) is { } exponent => Power(exponent),
            Op.Multiply when a == b && graph[a].Op == Op.Sqrt => Sum(graph[a].A, rise, depth),
            Op.Multiply when a == b && rise > 0 => new Piece.Square(memberOf(graph[a].Op == Op.Abs ? graph[a].A : a)),
            Op.Multiply when kinks.HasKink(number) => new Piece.Product(Any(a, depth), Any(b, depth)),
            Op.Divide when kinks.HasKink(number) =>
                new Piece.Product(Any(a, depth), new Piece.Curve(Any(b, depth), x => 1 / x, x => -1 / (x * x))),
            _ => null,
        };
    }
}
