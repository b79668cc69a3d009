namespace Brink;
internal static class K
{
    public static double V(string name, double value) => Environment.GetEnvironmentVariable("K_" + name) is { } s ? double.Parse(s) : value;
}
