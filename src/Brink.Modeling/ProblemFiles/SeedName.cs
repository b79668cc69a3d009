using Brink.Modeling.Formulas;
using Brink.Modeling.Text;

namespace Brink.Modeling.ProblemFiles;

/// <summary>The name of a simulator's seed. To the formulas of placeholders it is one more variable, after all others.</summary>
internal sealed class SeedName
{
    private readonly ProblemDraft _draft;
    private readonly string _name;
    private int? _node;

    /// <summary>Takes the name, so that nothing else can have it.</summary>
    public SeedName(ProblemDraft draft, string name, Location at)
    {
        (_draft, _name) = (draft, name);
        draft.Scope.Define(name, at, Refuse);
    }

    public static Variable AsVariable { get; } = new("seed") { Integer = true };

    /// <summary>Lets formulas use it until <see cref="Close"/>. The variables must have been read.</summary>
    public void Open() => _draft.Scope.Redefine(_name, _ =>
    {
        _node = _draft.Scope.Graph.Input(Op.Variable);
        _draft.Scope.Graph.Place(_node.Value, _draft.Variables.Count);
        return new(_node.Value);
    });

    public void Close() => _draft.Scope.Redefine(_name, Refuse);

    public bool IsReadBy(int formula) => _node is { } node && _draft.Scope.Graph.CountUses([formula])[node] > 0;

    private Value Refuse(Location use) => throw use.Error(
        $"{Location.Quote(_name)} is the simulator's seed, which only a template or a command can use, as in {{{{{_name}}}}}.");
}
