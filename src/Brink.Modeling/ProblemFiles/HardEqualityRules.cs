using Brink.Modeling.Formulas;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Problems;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads the equations of a problem's hard equalities, and places what is wrong with them in the file.</summary>
internal sealed class HardEqualityRules(Graph graph)
{
    private int _count;

    /// <summary>Lays the problem out, and warns if the equalities move the user's start.</summary>
    public static void LayOut(Problem problem, TomlTable root, Scope scope) => root.At.Locate(() =>
    {
        Location PlaceOf(string constraint) =>
            (root.Find("constraints") as TomlTable)?.Entries.FirstOrDefault(entry => entry.Key == constraint)?.At ?? root.At;

        try
        {
            if (MissedByStart(problem.Layout.Space) is { } missed)
            {
                scope.Warn(PlaceOf(missed), $"The start misses the hard equality {Location.Quote(missed)}, so the run begins at "
                    + "the nearest point that meets it.");
            }
        }
        catch (EqualityException fault)
        {
            throw PlaceOf(fault.Constraint).Error(fault.Message);
        }
    });

    public Func<NameTable, LinearEquation[]> Read(ConstraintRule rule, LocatedText formula, TomlEntry? tolerance)
    {
        if (tolerance is not null)
        {
            throw tolerance.At.Error("A hard equality holds to rounding error, so it has no tolerance.");
        }

        _count += rule.Nodes.Count;
        if (_count > EqualityParameters.MostEquations)
        {
            throw formula.Start.Error(
                $"There are too many hard equalities: the limit is {InputLimits.Show(EqualityParameters.MostEquations)}.");
        }

        LinearEquation[] equations = [.. rule.Nodes.Select(node => LinearForm.ZeroOf(graph, node) ?? throw formula.Start.Error(
            "A hard equality must be linear: a sum of variables, each times a constant, as in \"x + 2 * y == 1\". "
            + "This one is not. Rewrite it, or leave out 'hard'."))];
        return _ => equations;
    }

    private static string? MissedByStart(SearchSpace space)
    {
        if (space.Equalities is not { } equalities)
        {
            return null;
        }

        var begun = space.ValuesAt([.. space.Dimensions.Select(dimension => dimension.Start)]);
        double[] given = [.. space.Axes.Select((axis, i) => axis.Variable.Start is { } start ? axis.Allowed(start) : begun[i])];
        return equalities.AreMetAt(begun) ? equalities.FirstMissedAt(given)?.Constraint : null;
    }
}
