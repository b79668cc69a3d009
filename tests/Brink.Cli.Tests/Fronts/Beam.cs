namespace Brink.Cli.Tests.Fronts;

/// <summary>A problem with a minimised and a maximised objective, a choice, and a constraint that never binds.</summary>
internal static class Beam
{
    public const string Text = """
        name = "Beam"
        [objectives]
        cost = { minimize = "width * height * price[material]" }
        life = { maximize = "1e3 * width * height^2 * strength[material]" }
        [variables]
        width = { min = 1, max = 4 }
        height = { min = 1, max = 10 }
        material = { choices = ["steel", "=titanium", "aluminium"] }
        [let]
        price = [3, 30, 1.5]
        strength = [3, 9, 1]
        [constraints]
        slender = "height <= 5 * width"
        loose = "width + height <= 100"
        """;
}
