namespace Brink.Bench;

/// <summary>NLopt's ISRES, called from C so that no wrapper slows it.</summary>
internal static class Isres
{
    public const string HowToInstall = "ISRES needs a C compiler and NLopt: apt-get install gcc libnlopt-dev";

    /// <summary>Compiles the driver, and gives what runs it; null if it cannot be built.</summary>
    public static Func<Work>? Build(string folder)
    {
        var program = Path.Combine(folder, "isres");
        var source = Path.Combine(AppContext.BaseDirectory, "Peers", "isres.c");
        return new Command("cc", "-O2", source, "-o", program, "-lnlopt", "-lm").Succeeds()
            ? () => Work.Parse(new Command(program, "100000").Run().Output)
            : null;
    }
}
