using System.Globalization;

namespace Brink.Bench;

/// <summary>Runs pycma.py.</summary>
internal static class Pycma
{
    public const string HowToInstall =
        "CMA-ES was not measured, for want of pycma: micromamba create -p ./pycma -c conda-forge cma, "
        + "and then --python ./pycma/bin/python";

    public static bool IsInstalled(Bench bench) => new Command(bench.Python, "-c", "import cma").Succeeds();

    // Idle threads of NumPy's linear algebra would count as pycma's time.
    public static string Run(Bench bench, params object[] arguments)
    {
        var script = Path.Combine(AppContext.BaseDirectory, "Peers", "pycma.py");
        string[] words = [script, .. arguments.Select(argument => Convert.ToString(argument, CultureInfo.InvariantCulture)!)];
        return new Command(bench.Python, words) { Setting = "OMP_NUM_THREADS=1" }.Run().Output;
    }
}
