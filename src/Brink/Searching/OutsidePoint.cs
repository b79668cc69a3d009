namespace Brink.Searching;

/// <summary>
/// A known point at values that the variables do not allow: off a grid, outside the bounds or off a hard equality. Models may be
/// fitted to it, but it counts as forbidden, so nothing reports it.
/// </summary>
/// <param name="Point">Its coordinates may lie between whole numbers and beyond the bounds.</param>
/// <param name="Baseline">Each function there with every output at 0; null to take that of the nearest allowed point.</param>
internal sealed record OutsidePoint(Evaluation Point, double[]? Baseline);
