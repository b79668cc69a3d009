namespace Brink.Problems;

/// <summary>A problem laid out for running: where each name lies, which rows there are and what fills them.</summary>
internal sealed class ProblemLayout
{
    private readonly List<Row> _rows = [];
    private readonly List<RowLabel> _labels = [];
    private readonly List<Term> _hardTerms = [];
    private readonly List<Term> _terms = [];
    private readonly List<LinearEquation> _hardEquations = [];

    public ProblemLayout(ProblemParts parts)
    {
        Parts = parts;
        if (parts.Variables.IsEmpty)
        {
            throw new InvalidInputException("The problem has no variables.");
        }

        HashSet<string> named = [];
        if (parts.Constraints.Find(constraint => !named.Add(constraint.Name)) is { Name: var twice })
        {
            throw new InvalidInputException($"The name '{twice}' is given to two constraints.");
        }

        Variable[] variables = [.. parts.Variables];
        Names = new NameTable(variables, parts.Outputs);
        Objective = parts.ObjectiveOutput is { } output ? ValueAt(Names.PlaceOf(output)) : parts.Objective;
        Structure = parts.ResidualOutput is { } name && Names.FindOutput(name) is var residuals
            ? Structure.OfResiduals(residuals.Start, residuals.Length)
            : parts.Structure;
        for (var k = 0; k < ObjectiveRows; k++)
        {
            _rows.Add(Row.Unlimited(hard: false));
            _labels.Add(new(null, 0));
        }

        ObjectiveQuantities = [.. parts.Objectives.Where(objective => !objective.IsFormula)
            .Select(objective => objective.Quantity ?? ValueAt(Names.PlaceOf(objective.Name)))];
        RowsOf = Arrays.Of(parts.Constraints.Count, k => AddRows(parts.Constraints[k]));
        StatedRowCount = _rows.Count;
        Space = new SearchSpace(variables, _hardEquations);
        foreach (var limit in Space.Equalities?.BoundLimits ?? [])
        {
            _labels.Add(new(null, limit));
            _rows.Add(new(ConstraintKind.Inequality, Hard: true, Tolerance: 0));
        }

        Rows = [.. _rows];
        Terms = [.. _terms];
        HardTerms = [.. _hardTerms];
        VerdictRows = Arrays.Indices(Rows.Length, j => Rows[j].Kind == ConstraintKind.PassFail);
        HasHardRows = _rows.Exists(row => row.Hard);
    }

    public ProblemParts Parts { get; private set; }

    public NameTable Names { get; }

    public SearchSpace Space { get; }

    public Row[] Rows { get; private set; }

    /// <summary>
    /// With several objectives, the first rows are their costs and have no limit. With one, there are none of these.
    /// </summary>
    public int ObjectiveRows => Parts.Objectives.Count;

    /// <summary>Each of several objectives, unless formulas give them.</summary>
    public Func<Point, double>[] ObjectiveQuantities { get; }

    /// <summary>
    /// How many rows belong to the user's objectives and constraints. The rest keep dependent variables in bounds, and only
    /// solvers see them.
    /// </summary>
    public int StatedRowCount { get; }

    public IReadOnlyList<RowLabel> Labels => _labels;

    /// <summary>Each constraint's rows.</summary>
    public Range[] RowsOf { get; }

    /// <summary>The rows that are pass/fail.</summary>
    public int[] VerdictRows { get; }

    public bool HasHardRows { get; }

    /// <summary>The objective, unless formulas give it.</summary>
    public Func<Point, double>? Objective { get; }

    public Structure? Structure { get; private set; }

    /// <summary>Whether its cost and first rows are rewritten, as from several objectives, so that no formula gives them.</summary>
    public bool IsScalarised { get; private set; }

    public Term[] Terms { get; }

    public Term[] HardTerms { get; }

    /// <summary>The factor that turns the objective into a cost to minimise, and back.</summary>
    public double Sign => Parts.Maximize ? -1 : 1;

    /// <summary>Whether compiled formulas are all there is, so that no code of the user's runs.</summary>
    public bool IsFormulasOnly => Parts.Model is null && Objective is null && ObjectiveQuantities is [] && Terms is [];

    /// <summary>The values of several objectives at a point with these rows. Adding zero turns −0 into 0.</summary>
    public double[] ObjectivesIn(double[] rows) =>
        Arrays.Of(ObjectiveRows, k => (Parts.Objectives[k].Sign * rows[k]) + 0.0);

    /// <summary>The layout of a problem with one cost, in which each of these objectives' rows is a limit.</summary>
    public ProblemLayout Scalarised()
    {
        var layout = (ProblemLayout)MemberwiseClone();
        layout.Parts = Parts with { Objectives = [], Maximize = false };
        layout.Rows = Rows.Map((row, j) =>
            j < ObjectiveRows ? new(ConstraintKind.Inequality, Hard: false, Tolerance: 0) : row);
        layout.Structure = null;
        layout.IsScalarised = true;
        return layout;
    }

    public string Describe(IReadOnlyList<double> objectives) => string.Join(", ",
        Parts.Objectives.Zip(objectives, (each, value) => FormattableString.Invariant($"{each.Name} = {value}")));

    private static Func<Point, double> ValueAt(int place) => point => point.At(place);

    private Range AddRows(Constraint constraint)
    {
        var first = _labels.Count;
        if (constraint.FormulaRows is { } labels)
        {
            _labels.AddRange(labels);
        }
        else if (constraint.Equations is not null)
        {
            _labels.Add(new(null, constraint.Upper));
        }
        else if (constraint.Quantity is { } quantity)
        {
            AddTerm(constraint, quantity, index: null);
        }
        else
        {
            var slot = Names.FindOutput(constraint.Name);
            for (var i = 0; i < slot.Length; i++)
            {
                AddTerm(constraint, ValueAt(Names.VariableCount + slot.Start + i), slot.IsArray ? i + 1 : null);
            }
        }

        _hardEquations.AddRange(constraint.Equations?.Invoke(Names).Select((equation, k) =>
            equation with { Constraint = constraint.Name, Index = _labels[first + k].Index, Row = first + k }) ?? []);
        var tolerance = constraint.Kind == ConstraintKind.Equality ? constraint.Tolerance ?? Parts.EqualityTolerance : 0;
        _rows.AddRange(Arrays.Filled(_labels.Count - first, new Row(constraint.Kind, constraint.Hard, tolerance)));
        return first.._labels.Count;
    }

    private void AddTerm(Constraint constraint, Func<Point, double> quantity, int? index)
    {
        var term = new Term(constraint, quantity, _labels.Count);
        (constraint.Hard ? _hardTerms : _terms).Add(term);
        _labels.AddRange(term.Limits.Select(limit => new RowLabel(index, limit)));
    }
}
