namespace Brink;

/// <summary>One of several objectives, for <see cref="Problem.TradeOff"/>.</summary>
public sealed class Objective
{
    internal Objective(string name, bool isMaximized, double? worst)
    {
        Name = string.IsNullOrWhiteSpace(name) ? throw new InvalidInputException("An objective needs a name.") : name;
        IsMaximized = isMaximized;
        Worst = worst is { } limit && !double.IsFinite(limit)
            ? throw new InvalidInputException($"The worst value of objective '{name}' must be a finite number.")
            : worst;
    }

    /// <summary>The name under which the result reports it.</summary>
    public string Name { get; }

    /// <summary>Whether a greater value is better.</summary>
    public bool IsMaximized { get; }

    /// <summary>The worst value that is of interest. Points beyond it are left out of the front.</summary>
    public double? Worst { get; }

    /// <summary>Null where the output of this name is the objective, or formulas give it.</summary>
    internal Func<Point, double>? Quantity { get; private init; }

    /// <summary>Whether compiled formulas fill its row.</summary>
    internal bool IsFormula { get; init; }

    /// <summary>The factor that turns it into a cost to minimise, and back.</summary>
    internal double Sign => IsMaximized ? -1 : 1;

    internal double WorstCost => Worst * Sign ?? double.PositiveInfinity;

    /// <summary>A quantity that is to be small. NaN or an infinity fails the point.</summary>
    public static Objective Minimize(string name, Func<Point, double> quantity, double? worst = null) =>
        new(name, isMaximized: false, worst) { Quantity = quantity ?? throw new ArgumentNullException(nameof(quantity)) };

    /// <summary>A quantity that is to be great. NaN or an infinity fails the point.</summary>
    public static Objective Maximize(string name, Func<Point, double> quantity, double? worst = null) =>
        new(name, isMaximized: true, worst) { Quantity = quantity ?? throw new ArgumentNullException(nameof(quantity)) };

    /// <summary>An output of the model that is to be small.</summary>
    public static Objective MinimizeOutput(string output, double? worst = null) => new(output, isMaximized: false, worst);

    /// <summary>An output of the model that is to be great.</summary>
    public static Objective MaximizeOutput(string output, double? worst = null) => new(output, isMaximized: true, worst);

    /// <inheritdoc/>
    public override string ToString() => $"{(IsMaximized ? "maximize" : "minimize")} {Name}";
}
