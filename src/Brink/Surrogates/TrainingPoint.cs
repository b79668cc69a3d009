using Brink.Searching;

namespace Brink.Surrogates;

/// <summary>An evaluation as one set of local models holds it.</summary>
internal sealed class TrainingPoint(Evaluation evaluation, PolynomialBasis basis)
{
    public Evaluation Evaluation => evaluation;

    /// <summary>Its place in the frame that the models are fitted in.</summary>
    public LocalPoint Local { get; } = new(basis);

    /// <summary>Whether it has left the models' memory.</summary>
    public bool IsForgotten { get; set; }
}
