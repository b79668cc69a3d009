using Brink.Modeling.Simulators;
using Brink.Modeling.Simulators.Templates;

namespace Brink;

/// <summary>Joins simulators to problems.</summary>
public static class SimulatorExtensions
{
    /// <summary>Sets a simulator as the model. Add the variables first: a template's format may set their resolution.</summary>
    /// <exception cref="InvalidInputException">The simulator's settings, or a file that they name, cannot be used.</exception>
    public static Problem Simulator(this Problem problem, Simulator simulator)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(simulator);
        var plan = new SimulatorPlan(simulator, new Placeholders(problem.Variables, compile: null, simulator.Seed));
        var rounded = new Problem(problem.Parts with
        {
            Variables = [.. plan.Placeholders.RoundedVariables()],
            IsRandom = simulator.Seed is not null,
        });
        return rounded.WithModel(plan.Outputs, new SimulatorModel(plan));
    }
}
