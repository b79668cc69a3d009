using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Brink.Records;

/// <summary>
/// Takes a user's record, class or struct apart and makes new ones, by reflection alone. Its members are a constructor's
/// parameters and then the other properties that can be set. The rest are taken to be computed from those.
/// </summary>
internal sealed class RecordType
{
    /// <summary>What trimming must keep. Fields are only looked at in order to refuse them.</summary>
    public const DynamicallyAccessedMemberTypes Needs = DynamicallyAccessedMemberTypes.PublicConstructors
        | DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields;

    [DynamicallyAccessedMembers(Needs)]
    private readonly Type _type;
    private readonly ConstructorInvoker? _constructor;
    private readonly int _parameterCount;
    private readonly MethodInvoker[] _getters = [];
    private readonly MethodInvoker[] _setters = [];
    private readonly bool _isBare;

    /// <param name="type">The record. A number, a truth value, an enum or an array stands for a record of one member.</param>
    /// <param name="bareName">The name of that member.</param>
    public RecordType([DynamicallyAccessedMembers(Needs)] Type type, string bareName)
    {
        _type = type;
        _isBare = type.IsPrimitive || type.IsEnum || type.IsArray;
        if (_isBare)
        {
            Members = [new(type.Name, bareName, type)];
            return;
        }

        PropertyInfo[] properties = [.. type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters() is [])];
        var constructor = type.GetConstructors()
            .Where(each => Array.TrueForAll(each.GetParameters(), parameter => PropertyOf(parameter, properties) is not null))
            .MaxBy(each => each.GetParameters().Length);
        var parameters = constructor?.GetParameters() ?? [];
        PropertyInfo[] given = [.. parameters.Select(parameter => PropertyOf(parameter, properties)!)];
        PropertyInfo[] set = [.. properties.Except(given).Where(property => property.SetMethod is not null)];
        if (FaultOf(constructor, given, set) is { } fault)
        {
            throw new InvalidInputException($"{Member.NameOf(type)} {fault}");
        }

        _constructor = constructor is null ? null : ConstructorInvoker.Create(constructor);
        _parameterCount = parameters.Length;
        _getters = [.. given.Concat(set).Select(property => MethodInvoker.Create(property.GetMethod!))];
        _setters = [.. set.Select(property => MethodInvoker.Create(property.SetMethod!))];
        Members = [.. given.Concat(set).Select((property, i) => MemberOf(property, parameters.ElementAtOrDefault(i)))];
    }

    /// <summary>As the type and its attributes declare them.</summary>
    public Member[] Members { get; }

    public object Create(Member[] members, ReadOnlySpan<double> numbers)
    {
        var values = new object?[members.Length];
        for (var i = 0; i < members.Length; i++)
        {
            values[i] = members[i].ValueOf(numbers[..members[i].Length]);
            numbers = numbers[members[i].Length..];
        }

        var record = _isBare ? values[0]!
            : _constructor?.Invoke(values.AsSpan(0, _parameterCount)) ?? Activator.CreateInstance(_type)!;
        for (var i = 0; i < _setters.Length; i++)
        {
            _setters[i].Invoke(record, values[_parameterCount + i]);
        }

        return record;
    }

    public void Write(Member[] members, object record, Span<double> numbers)
    {
        for (var i = 0; i < members.Length; i++)
        {
            members[i].Write(_isBare ? record : _getters[i].Invoke(record), numbers[..members[i].Length]);
            numbers = numbers[members[i].Length..];
        }
    }

    // Physics has both t and T, so letter case counts where it can.
    private static PropertyInfo? PropertyOf(ParameterInfo parameter, PropertyInfo[] properties) => properties
        .Where(property => property.PropertyType == parameter.ParameterType
            && property.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase))
        .OrderBy(property => property.Name != parameter.Name).FirstOrDefault();

    private string? FaultOf(ConstructorInfo? constructor, PropertyInfo[] given, PropertyInfo[] set) =>
        _type.IsAssignableTo(typeof(Task)) || _type.Name.StartsWith(nameof(ValueTask), StringComparison.Ordinal)
            ? $"is no record. Give a model that is awaited to Problem.{nameof(Problem.OfAsyncModel)}."
        : _type.IsAbstract ? "is abstract or an interface, so Brink cannot make one."
        : _type.GetFields(BindingFlags.Public | BindingFlags.Instance) is [var field, ..]
            ? $"has the field {field.Name}, and Brink reads only properties. Use a record."
        : constructor is null && (!_type.IsValueType || set is [])
            ? "needs a public constructor whose parameters, if any, are its properties, as a record has."
        : Array.Find(set, property => !property.SetMethod!.IsPublic) is { } hidden
            ? $"cannot be made again, since the setter of {hidden.Name} is not public. Make it init, or compute the property."
        : given is [] && set is [] ? "has no property that its constructor or a setter sets."
        : null;

    private Member MemberOf(PropertyInfo property, ParameterInfo? parameter)
    {
        var settings = parameter?.GetCustomAttribute<VariableAttribute>() ?? property.GetCustomAttribute<VariableAttribute>();
        return new(Member.NameOf(_type), property.Name, property.PropertyType)
        {
            Size = (parameter?.GetCustomAttribute<SizeAttribute>() ?? property.GetCustomAttribute<SizeAttribute>())?.Size,
            Settings = settings?.ToVariable(property.Name),
            Start = settings?.Start,
        };
    }
}
