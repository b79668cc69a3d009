namespace Brink.Modeling.Formulas;

/// <summary>The built-in functions and constants, by their names in lower case.</summary>
internal static class Functions
{
    private static readonly string[] Modules = ["math.", "np.", "numpy."];

    public static IEnumerable<string> Names =>
    [
        "sqrt", "exp", "log", "ln", "log10", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh",
        "abs", "sign", "floor", "ceil", "round", "pow", "min", "max", "len", "if", "sum", "prod", "mean", "norm", "dot",
        "mod", "hypot", "clamp", "interp", "log1p", "expm1", "erf", "gamma", "lgamma",
    ];

    /// <summary>A name in lower case, without the module that Python or C# puts before it.</summary>
    public static string Plain(string name)
    {
        var lower = name.ToLowerInvariant();
        return lower.IndexOf('.') is > 0 and var dot && Modules.Contains(lower[..(dot + 1)]) ? lower[(dot + 1)..] : lower;
    }

    public static double? Constant(string name) => name == "π" ? Math.PI : Plain(name) switch
    {
        "pi" => Math.PI,
        "inf" => double.PositiveInfinity,
        _ => null,
    };

    /// <summary>The operation of a function with one or two arguments.</summary>
    public static Op? Simple(string name) => name switch
    {
        "sqrt" => Op.Sqrt,
        "exp" => Op.Exp,
        "log" or "ln" => Op.Log,
        "log10" => Op.Log10,
        "sin" => Op.Sin,
        "cos" => Op.Cos,
        "tan" => Op.Tan,
        "asin" or "arcsin" => Op.Asin,
        "acos" or "arccos" => Op.Acos,
        "atan" or "arctan" => Op.Atan,
        "atan2" or "arctan2" => Op.Atan2,
        "sinh" => Op.Sinh,
        "cosh" => Op.Cosh,
        "tanh" => Op.Tanh,
        "abs" or "fabs" => Op.Abs,
        "sign" => Op.Sign,
        "floor" => Op.Floor,
        "ceil" or "ceiling" => Op.Ceiling,
        "round" => Op.Round,
        "pow" or "power" => Op.Pow,
        "mod" => Op.Modulo,
        "log1p" => Op.Log1p,
        "expm1" => Op.Expm1,
        "erf" => Op.Erf,
        "gamma" => Op.Gamma,
        "lgamma" or "gammaln" => Op.LogGamma,
        _ => null,
    };

    public static Fold? FoldOf(string name) => name switch
    {
        "sum" => Fold.Sum,
        "prod" or "product" => Fold.Product,
        "min" => Fold.Min,
        "max" => Fold.Max,
        "mean" or "average" => Fold.Mean,
        "norm" => Fold.Norm,
        _ => null,
    };
}
