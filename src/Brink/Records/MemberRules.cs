using System.Globalization;

namespace Brink.Records;

/// <summary>Which members can be variables and outputs, and the variables that they stand for.</summary>
internal static class MemberRules
{
    public static Member CheckedAsVariable(Member member) =>
        member.Element == typeof(float) ? throw member.Fault("is a float, which is too coarse for a search. Make it a double.")
        : member.Element.IsDefined(typeof(FlagsAttribute), inherit: false)
            ? throw member.Fault("is a set of flags. Give the design a bool for each flag instead.")
        : member.IsNumber || member.Element == typeof(bool) || IsChoice(member) ? member
        : throw member.Fault($"is of type {Member.NameOf(member.Type)}. A variable is a double, int, long, bool, enum or string, "
            + "or an array of one.");

    public static Member CheckedAsOutput(Member member) =>
        member.Settings is not null ? throw member.Fault("is an output, so it takes no [Variable]. Limit it with a constraint.")
        : member.IsNumber || member.Element == typeof(float) || member.Element == typeof(bool) || member.Element.IsEnum ? member
        : throw member.Fault($"is of type {Member.NameOf(member.Type)}. An output is a double, float, int, long, bool or enum, "
            + "or an array of one. A double is NaN where there is no value.");

    /// <summary>The member with all the settings that its type implies.</summary>
    public static Member Completed(Member member)
    {
        var settings = member.Settings ?? (!member.IsNumber ? new(member.Name)
            : throw member.Fault("needs its range, as in [Variable(0, 10)]. Equal bounds fix it."));
        if (settings.Choices is not null && !IsChoice(member))
        {
            throw member.Fault("takes no choices, since it is neither an enum nor a string. List numbers as Values.");
        }

        if (settings.Series != ESeries.None && member.IsInteger)
        {
            throw member.Fault("takes the values of a series, so it must be a double.");
        }

        var choices = IsChoice(member) ? ChoicesOf(member, settings.Choices) : null;
        return member with
        {
            Choices = choices,
            Settings = settings with
            {
                Integer = settings.Integer || member.IsInteger,
                Binary = settings.Binary || member.Element == typeof(bool),
                Choices = choices?.Select(choice => choice.ToString()!).ToArray(),
            },
        };
    }

    /// <summary>Adds the variables of a completed member.</summary>
    public static Problem AddVariables(Problem problem, Member member)
    {
        var variable = member.Settings!;
        var size = member.CheckedSize();
        if (member.Start is Array starts)
        {
            return starts.Length == size
                ? problem.VariableArray(variable, [.. starts.Cast<object?>().Select(start => NumberOf(member, start))])
                : throw member.Fault("needs one start, or one for each element of an array.");
        }

        variable = member.Start is null ? variable : variable with { Start = NumberOf(member, member.Start) };
        return size is null ? problem.Variable(variable) : problem.VariableArray(variable, size.Value);
    }

    private static bool IsChoice(Member member) => member.Element.IsEnum || member.Element == typeof(string);

    private static object[] ChoicesOf(Member member, IReadOnlyList<string>? labels)
    {
        var type = member.Element;
        if (!type.IsEnum)
        {
            return [.. labels
                ?? throw member.Fault("is a string, so it needs labels, as in [Variable(Choices = [\"a\", \"b\"])].")];
        }

        var names = Enum.GetNames(type);
        return labels?.Except(names).FirstOrDefault() is { } unknown
            ? throw member.Fault($"has the choice '{unknown}', but the members of {type.Name} are {string.Join(", ", names)}.")
            : [.. (labels ?? names).Select(name => Enum.Parse(type, name)).Distinct()];
    }

    private static double NumberOf(Member member, object? start) => (member.Choices, start) switch
    {
        ({ } choices, _) when Array.IndexOf(choices, start) is >= 0 and var place => place + 1,
        (null, double or float or int or long) when member.IsNumber => Convert.ToDouble(start, CultureInfo.InvariantCulture),
        (null, bool truth) when !member.IsNumber => truth ? 1 : 0,
        _ => throw member.Fault(FormattableString.Invariant($"cannot start at '{start}', which is not one of its values.")),
    };
}
