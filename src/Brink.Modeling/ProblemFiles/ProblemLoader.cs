using Brink.Modeling.Assignments;
using Brink.Modeling.Formulas;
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
    private static readonly string[] TopKeys = ["name", "equality_tolerance", .. ObjectivesSection.Senses];

    private static readonly string[] Sections =
        ["objectives", "variables", "data", "let", "constraints", "simulator", "experiment", "solver", "reference"];

    private readonly SourceText _source;
    private readonly string? _path;
    private readonly TomlTable _root;
    private readonly ProblemDraft _draft;
    private readonly Overrides _overrides;

    private ProblemLoader(SourceText source, string? path, IEnumerable<string> set)
    {
        (_source, _path, _root) = (source, path is null ? null : Path.GetFullPath(path), TomlReader.Read(source));
        _draft = new(Path.GetDirectoryName(_path) ?? Directory.GetCurrentDirectory());
        _overrides = new(set, _draft.Scope.Graph);
    }

    public static ProblemFile Load(SourceText source, string? path, IEnumerable<string>? set = null) =>
        new ProblemLoader(source, path, set ?? []).Load(hasModel: true);

    /// <summary>Reads all but the simulator's templates and programs, for a problem that is only to be described.</summary>
    public static ProblemFile LoadFormulas(SourceText source, string? path, IEnumerable<string> set) =>
        new ProblemLoader(source, path, set).Load(hasModel: false);

    private ProblemFile Load(bool hasModel)
    {
        RefuseUnknownKeys();
        var objectives = new ObjectivesSection(_draft, _root, Section("objectives"));
        var variables = new VariablesSection(_draft, Section("variables") is { Entries.Count: > 0 } declared ? declared
            : throw (_root.Find("variables") ?? _root).At.Error(
                "The problem has no variables. List them under [variables], as in x = { min = 0, max = 1 }."));
        string[] definitions = [.. Section("let")?.Entries.Select(entry => entry.Key) ?? []];
        _overrides.RequireAmong([.. declared.Entries.Select(entry => entry.Key), .. definitions]);
        if (_root.FindEntry("experiment") is { } both && Section("simulator") is not null)
        {
            throw both.At.Error("[experiment] takes the place of [simulator]. Keep only one of the two.");
        }

        var experiment = Section("experiment") is { } measured ? new ExperimentSection(_draft, measured) : null;
        var simulator = Section("simulator") is { } settings ? new SimulatorSection(_draft, settings) : null;
        DataSection.Read(_draft, Section("data"));
        IReadOnlyList<KeyValuePair<string, Value>> values = [];
        if (Section("let") is { } lets)
        {
            // Any other section refuses this key by itself.
            if (lets.FindEntry("equality_tolerance") is { } astray && _root.Find("equality_tolerance") is null)
            {
                throw astray.Astray();
            }

            values = new LetSection(_draft, lets, _overrides).Read();
        }

        variables.Read();
        _overrides.Fix(_draft.Variables);
        simulator = hasModel ? simulator : null;
        simulator?.Attach();
        objectives.Read();
        var constraints = new ConstraintsSection(_draft, EqualityTolerance(), firstRow: objectives.Several.Count);
        foreach (var entry in Section("constraints")?.Entries ?? [])
        {
            constraints.Add(entry);
        }

        if (!_draft.ModelReadsAllVariables)
        {
            variables.WarnOfUnused(_draft.Scope.Graph.CountUses(
                [.. _draft.Scored.Map(root => root.Node), .. _draft.Screened.Map(root => root.Node), .. _draft.SentToModel]));
        }

        DataSection.WarnOfOtherOrder(_draft);
        var origin = new ProblemOrigin(_path, _draft.Folder, _source.Text, [.. _draft.Files.Distinct()])
        {
            IsExperiment = experiment is not null,
            Definitions = definitions,
            Assignments = _overrides.Texts,
            AssignedValues = _overrides.Values,
        };
        var isRandom = experiment?.IsNoisy ?? _draft.Model is SimulatorModel { Plan.Settings.Seed: not null };
        var problem = Build(objectives, isRandom, simulator?.Describe(origin, Section("let"), Section("data")) ?? origin);

        // The best known answer is that of the problem as it is written.
        var reference = Section("reference") is { } known && origin.Assignments.Count == 0
            ? ReferenceSection.Read(_draft, known, problem) : null;
        return new(problem, reference, _draft.Scope.Warnings)
        {
            Text = _source.Text,
            Path = _path,
            Files = [.. _draft.Files.Distinct()],
            ObjectiveTexts = objectives.Texts,
            ConstraintTexts = constraints.Texts,
            Workings = new(_draft.Scope.Graph, constraints.Sides, values),
            SolverSettings = SolverSetting.ReadAll(Section("solver")),
        };
    }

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

    private double EqualityTolerance() => _root.Find("equality_tolerance") is { } given
        ? ConstraintsSection.ToleranceOf(_draft, given, "equality_tolerance")
        : ProblemParts.DefaultEqualityTolerance;

    private Structure? FindStructure(ObjectivesSection objectives)
    {
        var finder = new StructureFinder(_draft.Scope.Graph, hasOutputs: _draft.Outputs.Count > 0);
        List<Root> roots = [.. _draft.Scored, .. _draft.Screened];
        roots.Sort((one, other) => one.Row - other.Row);
        var costs = roots.GetRange(1, objectives.Several.Count);
        if (costs.Count > 0)
        {
            finder.AddObjectives(costs);
        }
        else
        {
            finder.AddObjective(roots[0].Node, objectives.IsMaximized);
        }

        var next = 1 + costs.Count;
        foreach (var constraint in _draft.Constraints)
        {
            for (var k = 0; k < constraint.FormulaRows!.Count; k++)
            {
                finder.AddRow(roots[next++], constraint);
            }
        }

        return finder.Finish(_draft.Columns.Concat(_draft.Tables.SelectMany(table => table.FirstColumn())));
    }

    private Problem Build(ObjectivesSection objectives, bool isRandom, ProblemOrigin origin)
    {
        var (screen, score) =
            (TapeCompiler.Compile(_draft.Scope.Graph, _draft.Screened), TapeCompiler.Compile(_draft.Scope.Graph, _draft.Scored));
        var problem = new Problem(new()
        {
            Name = _root.Find("name") is TomlNumber number ? number.Text : _root.Find("name")?.AsString("name"),
            Maximize = objectives.IsMaximized,
            Objectives = [.. objectives.Several],
            HasConstantObjective = _draft.Scored.Where(root => root.Row < objectives.Several.Count)
                .All(root => _draft.Scope.Graph.ConstantOf(root.Node) is not null),
            EqualityTolerance = EqualityTolerance(),
            Variables = [.. _draft.Variables],
            Constraints = [.. _draft.Constraints],
            Outputs = [.. _draft.Outputs],
            Formulas = () => new CompiledFormulas(screen, score),
            Structure = FindStructure(objectives),
            Model = _draft.Model,
            IsRandom = isRandom,
            Origin = origin,
        });
        HardEqualityRules.LayOut(problem, _root, _draft.Scope);
        return problem;
    }
}
