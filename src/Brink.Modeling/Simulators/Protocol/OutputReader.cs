using static System.FormattableString;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>Where one output is found, and where its values go among the point's.</summary>
internal sealed class OutputReader(SimulatorOutput output, int start)
{
    public SimulatorOutput Output => output;

    public string Key { get; } = output.Key ?? output.Name;

    /// <summary>The path in the point's folder; null for standard output.</summary>
    public string? File { get; } = output.File is null ? null : SimulatorPlan.Portable(output.File);

    public PatternSearch? Pattern { get; } = output.Pattern is null ? null : new(output.Pattern);

    /// <summary>Takes the output's values as they were printed, or gives the first fault.</summary>
    public Fault? Take(IEnumerable<string> printed, double[] values)
    {
        if (output.Reduce is { } reduction)
        {
            return Reduce(printed, reduction, out values[start]);
        }

        foreach (var (index, text) in printed.Index())
        {
            var name = output.Size is null ? output.Name : Invariant($"{output.Name}[{index + 1}]");
            if (PrintedValue.Read(text, name, out values[start + index]) is { } fault)
            {
                return fault;
            }
        }

        return null;
    }

    // A null among the values makes the result null too, since it might have been the greatest.
    private Fault? Reduce(IEnumerable<string> printed, Reduction reduction, out double result)
    {
        result = double.NaN;
        var count = 0L;
        foreach (var text in printed)
        {
            if (PrintedValue.Read(text, output.Name, out var value) is { } fault)
            {
                return fault;
            }

            result = count++ == 0 ? value : reduction switch
            {
                Reduction.Max => Math.Max(result, value),
                Reduction.Min => Math.Min(result, value),
                _ => result + value,
            };
        }

        result /= reduction == Reduction.Mean ? count : 1;
        return count == 0 ? new(FaultKind.Declined, $"output '{output.Name}' has no values to reduce")
            : double.IsInfinity(result) ? new(FaultKind.Declined, $"the sum of output '{output.Name}' is not a finite number")
            : null;
    }
}
