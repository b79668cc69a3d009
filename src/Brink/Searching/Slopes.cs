namespace Brink.Searching;

/// <summary>The gradients of all functions, as a solver measured them at one point.</summary>
/// <param name="Scoring">The functions.</param>
/// <param name="Box">The coordinates.</param>
/// <param name="Point">Where they were measured, in that box.</param>
/// <param name="Gradients">One for each function.</param>
/// <param name="Error">Their error, relative to their lengths.</param>
internal sealed record Slopes(Scoring Scoring, UnitBox Box, Evaluation Point, double[][] Gradients, double Error);
