using System.Diagnostics.CodeAnalysis;
using Brink.Records;

namespace Brink;

public sealed partial class Problem
{
    /// <summary>
    /// Starts a problem whose variables are the members of one record, and whose outputs are those of another.
    /// </summary>
    /// <param name="model">Is called once a point. Null fails the point, and so does a member that is NaN.</param>
    /// <exception cref="InvalidInputException">A record has a member that cannot be used, which the message names.</exception>
    public static Problem<TDesign, TAnalysis> OfModel<
        [DynamicallyAccessedMembers(RecordType.Needs)] TDesign, [DynamicallyAccessedMembers(RecordType.Needs)] TAnalysis>(
        Func<TDesign, TAnalysis?> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return OfModel<TDesign, TAnalysis>((design, _) => model(design));
    }

    /// <summary>The same for a random model, which also takes <see cref="Point.Seed"/>.</summary>
    /// <inheritdoc cref="OfModel{TDesign, TAnalysis}(Func{TDesign, TAnalysis})"/>
    public static Problem<TDesign, TAnalysis> OfModel<
        [DynamicallyAccessedMembers(RecordType.Needs)] TDesign, [DynamicallyAccessedMembers(RecordType.Needs)] TAnalysis>(
        Func<TDesign, int, TAnalysis?> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new(Bind(typeof(TDesign), typeof(TAnalysis)), (problem, binding) => problem.Model(binding.Declared,
            (point, outputs) => binding.Answer(model((TDesign)binding.DesignAt(point), point.Seed), outputs)));
    }

    /// <summary>The same for a model that is awaited. Up to <see cref="SolveOptions.Workers"/> calls run at once.</summary>
    /// <inheritdoc cref="OfModel{TDesign, TAnalysis}(Func{TDesign, TAnalysis})"/>
    public static Problem<TDesign, TAnalysis> OfAsyncModel<
        [DynamicallyAccessedMembers(RecordType.Needs)] TDesign, [DynamicallyAccessedMembers(RecordType.Needs)] TAnalysis>(
        Func<TDesign, CancellationToken, Task<TAnalysis>> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return OfAsyncModel<TDesign, TAnalysis>((design, _, cancellation) => model(design, cancellation));
    }

    /// <summary>The same for a random model that is awaited, which also takes <see cref="Point.Seed"/>.</summary>
    /// <inheritdoc cref="OfModel{TDesign, TAnalysis}(Func{TDesign, TAnalysis})"/>
    public static Problem<TDesign, TAnalysis> OfAsyncModel<
        [DynamicallyAccessedMembers(RecordType.Needs)] TDesign, [DynamicallyAccessedMembers(RecordType.Needs)] TAnalysis>(
        Func<TDesign, int, CancellationToken, Task<TAnalysis>> model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new(Bind(typeof(TDesign), typeof(TAnalysis)), (problem, binding) => problem.AsyncModel(binding.Declared,
            async (point, outputs, cancellation) => binding.Answer(
                await model((TDesign)binding.DesignAt(point), point.Seed, cancellation).ConfigureAwait(false), outputs)));
    }

    private static Binding Bind(
        [DynamicallyAccessedMembers(RecordType.Needs)] Type design, [DynamicallyAccessedMembers(RecordType.Needs)] Type analysis)
    {
        var variables = new RecordType(design, bareName: "Design");
        var outputs = new RecordType(analysis, bareName: "Analysis");
        return variables.Members.IntersectBy(outputs.Members.Select(member => member.Name), member => member.Name)
            .FirstOrDefault() is { } both
            ? throw both.Fault($"is also a member of {outputs.Members[0].Owner}. A variable and an output need different names.")
            : new(variables, Array.ConvertAll(variables.Members, MemberRules.CheckedAsVariable),
                outputs, Array.ConvertAll(outputs.Members, MemberRules.CheckedAsOutput));
    }
}
