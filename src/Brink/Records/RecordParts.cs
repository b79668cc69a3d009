using System.Collections.Immutable;

namespace Brink.Records;

/// <summary>A problem on records as it was declared. Sizes and ranges may still change, so each step takes the binding.</summary>
/// <param name="Binding">The records' members.</param>
/// <param name="Steps">What is done to the problem once it has its objectives and variables, beginning with the model.</param>
internal sealed record RecordParts(Binding Binding, ImmutableList<Func<Problem, Binding, Problem>> Steps)
{
    public ImmutableList<Func<Binding, Objective>> Objectives { get; init; } = [];

    public (Problem Problem, Binding Binding) Build()
    {
        var binding = Binding with { Variables = Array.ConvertAll(Binding.Variables, MemberRules.Completed) };
        var problem = binding.Variables.Aggregate(Begin([.. Objectives.Select(make => make(binding))]), MemberRules.AddVariables);
        return (Steps.Aggregate(problem, (so, step) => step(so, binding)), binding);
    }

    private static Problem Begin(Objective[] objectives) => objectives switch
    {
        [] => throw new InvalidInputException("The problem has no objective. Give it one with Minimize or Maximize."),
        [{ Worst: not null } only] => throw new InvalidInputException(
            $"A worst value is for one of several objectives. Limit '{only.Name}' with a constraint instead."),
        [var only] => only.IsMaximized ? Problem.Maximize(only.Quantity!) : Problem.Minimize(only.Quantity!),
        _ => Problem.TradeOff(objectives),
    };
}
