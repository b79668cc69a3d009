using Brink.Evaluating;
using Brink.Problems;

namespace Brink.Modeling.Simulators;

/// <summary>
/// A problem's model when that is a simulator. A copy that opens something else, such as a cluster, keeps its identity.
/// </summary>
internal sealed record SimulatorModel(SimulatorPlan Plan)
    : Model.Opened(context => new SimulatorPool(Plan, context), IsCostly: true), IRoundingModel
{
    public override bool IsProgram => true;

    public ILookup<int, Resolution> Roundings => Plan.Placeholders.Roundings;
}
