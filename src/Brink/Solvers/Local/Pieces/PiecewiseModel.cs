using Brink.Problems;
using Brink.Searching;

namespace Brink.Solvers.Local;

/// <summary>
/// The composed functions at one point, linearised in all but their kinks (Griewank, 2013, "On stable piecewise linearization and
/// generalized algorithmic differentiation"). A maximum that raises its function is convex there, and can be kept as a kink with
/// one side for each branch. One that lowers it, such as an or, is a choice: any one branch bounds the function from above.
/// </summary>
internal sealed class PiecewiseModel
{
    private readonly double[] _values;
    private readonly int _firstMember;
    private readonly Func<Piece.Extreme, bool> _keeps;
    private readonly IReadOnlyList<Branch> _branches;

    /// <param name="scoring">The functions.</param>
    /// <param name="point">Where to linearise those that it has values for.</param>
    /// <param name="keeps">Which convex kinks to keep; the others follow their present branch. By default none.</param>
    /// <param name="branches">The choices that are not to follow their present branch.</param>
    public PiecewiseModel(
        Scoring scoring, Evaluation point, Func<Piece.Extreme, bool>? keeps = null, IReadOnlyList<Branch>? branches = null)
    {
        _values = point.Values;
        _firstMember = scoring.FirstMember;
        _keeps = keeps ?? (_ => false);
        _branches = branches ?? [];
        foreach (var (function, piece) in scoring.Composed)
        {
            if (double.IsFinite(_values[function]))
            {
                Add(piece, 1, Forms[function] = new());
            }
        }
    }

    /// <summary>By function.</summary>
    public OrderedDictionary<int, LinearForm> Forms { get; } = [];

    public int KinkCount { get; private set; }

    /// <summary>Each says that its form is at most the change of its kink.</summary>
    public List<(int Kink, LinearForm Form)> Sides { get; } = [];

    /// <summary>The cost's squares, each with the cost's slope in it.</summary>
    public List<(int Function, double Weight)> Squares { get; } = [];

    /// <summary>The convex kinks that were not kept, each with its present branch.</summary>
    public List<Branch> Passed { get; } = [];

    /// <summary>The choices, each with the branch that was taken and the form that it went into.</summary>
    public List<(Branch Taken, LinearForm Form)> Choices { get; } = [];

    private ReadOnlySpan<double> Members => _values.AsSpan(_firstMember);

    /// <summary>How a branch of a kink differs from the present one.</summary>
    public LinearForm Difference(Branch present, int other)
    {
        var branches = present.Extreme.Branches;
        var form = new LinearForm { Offset = branches[other].ValueAt(Members) - branches[present.Index].ValueAt(Members) };
        Add(branches[other], 1, form);
        Add(branches[present.Index], -1, form);
        return form;
    }

    private void Add(Piece piece, double weight, LinearForm form)
    {
        // A root has no finite slope at zero, where nothing is left to gain.
        switch (weight != 0 && double.IsFinite(weight) ? piece : null)
        {
            case Piece.Member member:
                form.Members.Add((_firstMember + member.Index, weight));
                break;
            case Piece.Square square:
                form.Members.Add((_firstMember + square.Index, 2 * weight * Members[square.Index]));
                Squares.Add((_firstMember + square.Index, weight));
                break;
            case Piece.Sum sum:
                foreach (var term in sum.Terms)
                {
                    Add(term.Piece, weight * term.Weight, form);
                }

                break;
            case Piece.Product product:
                Add(product.Left, weight * product.Right.ValueAt(Members), form);
                Add(product.Right, weight * product.Left.ValueAt(Members), form);
                break;
            case Piece.Curve curve:
                Add(curve.Argument, weight * curve.SlopeAt(Members), form);
                break;
            case Piece.Extreme extreme:
                AddExtreme(extreme, weight, form);
                break;
        }
    }

    private void AddExtreme(Piece.Extreme extreme, double weight, LinearForm form)
    {
        var values = Array.ConvertAll(extreme.Branches, branch => extreme.Sign * branch.ValueAt(Members));
        var greatest = values.Max();
        var branch = new Branch(extreme, Array.IndexOf(values, greatest));
        if (weight * extreme.Sign < 0)
        {
            branch = _branches.FirstOrDefault(given => given.Extreme == extreme, branch);
            form.Offset += weight * extreme.Sign * (values[branch.Index] - greatest);
            Choices.Add((branch, form));
        }
        else if (_keeps(extreme))
        {
            var kink = KinkCount++;
            form.Kinks.Add((kink, Math.Abs(weight)));
            foreach (var (k, value) in values.Index().Where(each => double.IsFinite(each.Item)))
            {
                Sides.Add((kink, new() { Offset = value - greatest }));
                Add(extreme.Branches[k], extreme.Sign, Sides[^1].Form);
            }

            return;
        }
        else
        {
            Passed.Add(branch);
        }

        Add(extreme.Branches[branch.Index], weight, form);
    }
}

/// <summary>One of the arguments of a max or a min.</summary>
internal readonly record struct Branch(Piece.Extreme Extreme, int Index)
{
    public IEnumerable<Branch> Others
    {
        get
        {
            var branch = this;
            return Enumerable.Range(0, Extreme.Branches.Length).Except([Index]).Select(k => branch with { Index = k });
        }
    }
}
