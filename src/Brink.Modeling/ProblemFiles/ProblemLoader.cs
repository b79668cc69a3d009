using Brink.Modeling.Formulas;
using Brink.Modeling.Formulas.Parsing;
using Brink.Modeling.Formulas.Structures;
using Brink.Modeling.Formulas.Tapes;
using Brink.Modeling.Simulators;
using Brink.Modeling.Text;
using Brink.Modeling.Toml;
using Brink.Problems;

namespace Brink.Modeling.ProblemFiles;

/// <summary>Reads a problem file's sections, each after those that it may use.</summary>
internal sealed class ProblemLoader
{
    private static readonly string[] Goals = ["minimize", "maximize", "minimise", "maximise"];
    private static readonly string[] TopKeys = ["name", "equality_tolerance", .. Goals];
    private static readonly string[] Sections = ["variables", "data", "let", "constraints", "simulator", "solver", "reference"];

    private readonly SourceText _source;
    private readonly string? _path;
    private readonly TomlTable _root;
    private readonly ProblemDraft _draft;

    private ProblemLoader(SourceText source, string? path)
    {
        (_source, _path, _root) = (source, path is null ? null : Path.GetFullPath(path), TomlReader.Read(source));
        _draft = new(Path.GetDirectoryName(_path) ?? Directory.GetCurrentDirectory());
    }

    public static ProblemFile Load(SourceText source, string? path) => new ProblemLoader(source, path).Load();

    private ProblemFile Load()
    {
        RefuseUnknownKeys();
        var goal = FindGoal();
        var variables = new VariablesSection(_draft, Section("variables") is { Entries.Count: > 0 } declared ? declared
            : throw (_root.Find("variables") ?? _root).At.Error(
                "The problem has no variables. List them under [variables], as in x = { min = 0, max = 1 }."));
        var simulator = Section("simulator") is { } settings ? new SimulatorSection(_draft, settings) : null;
        DataSection.Read(_draft, Section("data"));
        if (Section("let") is { } lets)
        {
            // Any other section refuses this key by itself.
            if (lets.FindEntry("equality_tolerance") is { } astray && _root.Find("equality_tolerance") is null)
            {
                throw Astray(astray);
            }

            new LetSection(_draft, lets).Read();
        }

        variables.Read();
        simulator?.Attach();
        var objectiveText = ReadObjective(goal);
        var constraints = new ConstraintsSection(_draft, EqualityTolerance());
        foreach (var entry in Section("constraints")?.Entries ?? [])
        {
            constraints.Add(entry);
        }

        if (!_draft.ModelReadsAllVariables)
        {
            variables.WarnOfUnused(_draft.Scope.Graph.CountUses(
                _draft.Scored.Concat(_draft.Screened).Select(root => root.Node).Concat(_draft.SentToModel)));
        }

        DataSection.WarnOfOtherOrder(_draft);
        var origin = new ProblemOrigin(_path, _draft.Folder, _source.Text, [.. _draft.Files.Distinct()]);
        var problem = Build(goal, simulator?.Describe(origin, Section("let"), Section("data")) ?? origin);
        var reference = Section("reference") is { } known
            ? ReferenceSection.Read(_draft, known, problem.Layout.Names.Variables) : null;
        return new(problem, reference, _draft.Scope.Warnings)
        {
            Text = _source.Text,
            Path = _path,
            Files = [.. _draft.Files.Distinct()],
            ObjectiveText = objectiveText,
            ConstraintTexts = constraints.Texts,
            SolverSettings = SolverSetting.ReadAll(Section("solver")),
        };
    }

    private static ProblemFileException Astray(TomlEntry entry) =>
        entry.At.Error($"Move '{entry.Key}' to the top of the file. Here it belongs to the section above it.");

    private TomlTable? Section(string name) => _root.Find(name) switch
    {
        null => null,
        TomlTable table => table,
        var other => throw other.At.Error(
            $"'{name}' is a section. Write [{name}] on a line of its own, with one name = value a line below it."),
    };

    private void RefuseUnknownKeys()
    {
        if (_root.Entries.FirstOrDefault(entry => !TopKeys.Contains(entry.Word) && !Sections.Contains(entry.Word)) is { } unknown)
        {
            var (name, hint) = (Location.Quote(unknown.Key), Spelling.Hint(unknown.Word, [.. Sections, .. TopKeys]));
            throw unknown.At.Error(unknown.Value is TomlTable { IsInline: false }
                ? $"Unknown section {name}.{hint} The sections are {string.Join(", ", Sections)}."
                : $"Unknown key {name}.{hint} Above the first section stand name, minimize or maximize, and equality_tolerance.");
        }
    }

    private TomlEntry FindGoal()
    {
        var goals = _root.Entries.Where(entry => Goals.Contains(entry.Word)).ToList();
        if (goals.Count > 0)
        {
            return goals.Count == 1 ? goals[0]
                : throw goals[1].At.Error("There is one objective: give either minimize or maximize, once.");
        }

        var astray = _root.Entries.SelectMany(entry => (entry.Value as TomlTable)?.Entries ?? [])
            .FirstOrDefault(entry => Goals.Contains(entry.Word));
        throw astray is not null ? Astray(astray)
            : _root.At.Error("The problem has no objective. Begin the file with minimize = \"...\" or maximize = \"...\".");
    }

    private string ReadObjective(TomlEntry goal)
    {
        var formula = goal.Value is TomlNumber number ? new(number.Text, number.At)
            : (goal.Value as TomlString)?.Value ?? throw goal.Value.Expected(goal.Key, "one formula in quotes");
        var syntax = Expander.ParseAlone(formula);
        if (syntax is ComparisonSyntax comparison)
        {
            throw formula.At(comparison.Links[0].At).Error(
                "The objective is a quantity, not an equation or a comparison. "
                + "Leave out any 'f =', and put limits in [constraints].");
        }

        _draft.Scored.Add(new(new Expander(_draft.Scope, formula).NodeOf(syntax), Tape.Objective));
        return formula.Text.Trim();
    }

    private double EqualityTolerance() => _root.Find("equality_tolerance") is { } given
        ? ConstraintsSection.ToleranceOf(_draft, given, "equality_tolerance")
        : ProblemParts.DefaultEqualityTolerance;

    private Structure? FindStructure(bool isMaximized)
    {
        var finder = new StructureFinder(_draft.Scope.Graph, hasOutputs: _draft.Outputs.Count > 0);
        var roots = _draft.Scored.Concat(_draft.Screened).OrderBy(root => root.Row).ToList();
        finder.AddObjective(roots[0].Node, isMaximized);
        var constraints = _draft.Constraints.SelectMany(constraint => constraint.FormulaRows!.Select(_ => constraint));
        foreach (var (root, constraint) in roots.Skip(1).Zip(constraints))
        {
            finder.AddRow(root, constraint);
        }

        return finder.Finish(_draft.Columns.Concat(_draft.Tables.SelectMany(table => table.FirstColumn())));
    }

    private Problem Build(TomlEntry goal, ProblemOrigin origin)
    {
        var (screen, score) =
            (TapeCompiler.Compile(_draft.Scope.Graph, _draft.Screened), TapeCompiler.Compile(_draft.Scope.Graph, _draft.Scored));
        var isMaximized = goal.Word.StartsWith("max", StringComparison.Ordinal);
        var problem = new Problem(new()
        {
            Name = _root.Find("name") is TomlNumber number ? number.Text : _root.Find("name")?.AsString("name"),
            Maximize = isMaximized,
            HasConstantObjective =
                _draft.Scored.Exists(root => root.Row == Tape.Objective && _draft.Scope.Graph.ConstantOf(root.Node) is not null),
            EqualityTolerance = EqualityTolerance(),
            Variables = [.. _draft.Variables],
            Constraints = [.. _draft.Constraints],
            Outputs = [.. _draft.Outputs],
            Formulas = () => new CompiledFormulas(screen, score),
            Structure = FindStructure(isMaximized),
            Model = _draft.Model,
            IsRandom = _draft.Model is SimulatorModel { Plan.Settings.Seed: not null },
            Origin = origin,
        });
        HardEqualityRules.LayOut(problem, _root, _draft.Scope);
        return problem;
    }
}
