using System.Globalization;
using static System.FormattableString;

namespace Brink.Records;

/// <summary>One member of a user's record, and how its value turns into numbers and back.</summary>
/// <param name="Owner">The record's name.</param>
/// <param name="Name">Its own name, which its variable or output gets.</param>
/// <param name="Type">A single value's type, or an array of them.</param>
internal sealed record Member(string Owner, string Name, Type Type)
{
    /// <summary>The type of the value, or of each element.</summary>
    public Type Element { get; } = Type.IsSZArray ? Type.GetElementType()! : Type;

    public int? Size { get; init; }

    /// <summary>What the user has said of it as a variable.</summary>
    public Variable? Settings { get; init; }

    /// <inheritdoc cref="VariableAttribute.Start"/>
    public object? Start { get; init; }

    /// <summary>For a choice, the value of each label in turn.</summary>
    public object[]? Choices { get; init; }

    public int Length => Size ?? 1;

    public bool IsInteger => Element == typeof(int) || Element == typeof(long);

    public bool IsNumber => IsInteger || Element == typeof(double);

    /// <summary>An anonymous type, which only an analysis can be, has no name that its user knows.</summary>
    public static string NameOf(Type type) => Nullable.GetUnderlyingType(type) is { } inner ? inner.Name + "?"
        : type.Name.StartsWith('<') ? "Analysis" : type.Name.Split('`')[0];

    public InvalidInputException Fault(string cause) => new($"{Owner}.{Name} {cause}");

    /// <summary>The length of an array, which must be known by now; null for a single value.</summary>
    public int? CheckedSize() => (Type.IsSZArray, Size) switch
    {
        (true, null) => throw Fault($"is an array. Give its length with [Size(3)], or with WithSize(\"{Name}\", 3)."),
        (true, < 1) => throw Fault("needs a size of at least 1."),
        (false, not null) => throw Fault("is not an array, so it takes no size."),
        _ => Size,
    };

    public object ValueOf(ReadOnlySpan<double> numbers)
    {
        if (!Type.IsSZArray)
        {
            return ElementOf(numbers[0]);
        }

        if (Element == typeof(double))
        {
            return numbers.ToArray();
        }

        var array = Array.CreateInstanceFromArrayType(Type, numbers.Length);
        for (var i = 0; i < numbers.Length; i++)
        {
            array.SetValue(ElementOf(numbers[i]), i);
        }

        return array;
    }

    /// <summary>An array that is null leaves its numbers unset.</summary>
    public void Write(object? value, Span<double> numbers)
    {
        switch (value)
        {
            case Array array when array.Length != numbers.Length:
                throw Fault(Invariant($"has {array.Length} elements, but its size is {numbers.Length}."));
            case double[] array:
                array.CopyTo(numbers);
                break;
            case Array array:
                for (var i = 0; i < numbers.Length; i++)
                {
                    numbers[i] = Convert.ToDouble(array.GetValue(i), CultureInfo.InvariantCulture);
                }

                break;
            case not null:
                numbers[0] = Convert.ToDouble(value, CultureInfo.InvariantCulture);
                break;
        }
    }

    // Under noise an output is a mean, so it is rounded. What has no NaN is 0 or false where there is no number.
    private object ElementOf(double number)
    {
        if (Element == typeof(double))
        {
            return number;
        }

        var whole = double.IsNaN(number) ? 0 : Math.Round(number);
        try
        {
            return Choices is not null ? Choices[Math.Max(0, (int)whole - 1)]
                : Element == typeof(float) ? (float)number
                : Element.IsEnum ? Enum.ToObject(Element, (long)whole)
                : Convert.ChangeType(whole, Element, CultureInfo.InvariantCulture);
        }
        catch (OverflowException)
        {
            throw Fault(Invariant($"cannot hold {number}. Give it bounds that fit an {Element.Name}."));
        }
    }
}
