using Brink.Problems;

namespace Brink.Evolution;

/// <summary>
/// After Koziel and Michalewicz: the strategy searches the box, read as the cube [−1, 1]ⁿ, and each of its points stands for
/// a feasible one. The centre stands for a feasible reference point r, and the surface for the far end of the feasible parts.
/// </summary>
internal sealed class Decoder(Dimension[] dimensions) : ProbingHandler(Admission.Feasible)
{
    private readonly double[] _reference = new double[dimensions.Length];

    public override ProbeSequence NewSequence() => new Decoding(dimensions, _reference);

    public override bool Recast(Population parents)
    {
        parents.Count = 1;
        parents.Point(0).CopyTo(_reference);
        for (var i = 0; i < dimensions.Length; i++)
        {
            parents.Point(0)[i] = Decoding.CentreOf(dimensions[i]);
        }

        return true;
    }
}

/// <summary>
/// With a = max |yᵢ|, follows the segment from r to the point y/a of the box's surface. It looks at the ends of four pieces,
/// bisects each piece whose ends differ, and evaluates the point after the fraction a of the feasible length.
/// </summary>
internal sealed class Decoding(Dimension[] dimensions, double[] reference) : ProbeSequence(dimensions.Length)
{
    private const int Pieces = 4;
    private const int Bisections = 18;

    private readonly double[] _surface = new double[dimensions.Length];
    private readonly (double From, double To)[] _feasibleParts = new (double, double)[Pieces];
    private IEnumerator<double>? _walk;
    private double _fraction;
    private bool _isFeasible;
    private bool _isLast;

    public static double CentreOf(Dimension dimension) => (dimension.Lower / 2) + (dimension.Upper / 2);

    public override void Begin()
    {
        _fraction = 0;
        for (var i = 0; i < Child.Length; i++)
        {
            _fraction = Math.Max(_fraction, Math.Abs(Child[i] - CentreOf(dimensions[i])) / (dimensions[i].Width / 2));
        }

        for (var i = 0; i < Child.Length; i++)
        {
            var centre = CentreOf(dimensions[i]);
            _surface[i] = _fraction > 0 ? centre + ((Child[i] - centre) / _fraction) : reference[i];
        }

        Advance();
    }

    public override Outcome Hear(Batch batch, int lane)
    {
        _isFeasible = batch.Violation[lane] == 0;
        if (_isLast)
        {
            // A gap narrower than a piece can go unseen.
            return _isFeasible ? Outcome.Done : Outcome.GivenUp;
        }

        Advance();
        return Outcome.GoesOn;
    }

    private void Advance()
    {
        _walk ??= Walks();
        _walk.MoveNext();
        for (var i = 0; i < Probe.Length; i++)
        {
            Probe[i] = Math.Clamp(
                reference[i] + (_walk.Current * (_surface[i] - reference[i])), dimensions[i].Lower, dimensions[i].Upper);
        }
    }

    // The places on the segment to evaluate, for child after child, so that one enumerator lasts the run.
    private IEnumerator<double> Walks()
    {
        while (true)
        {
            (_isLast, var startsFeasible) = (false, true);
            for (var piece = 0; piece < Pieces; piece++)
            {
                var (from, to) = ((double)piece / Pieces, (double)(piece + 1) / Pieces);
                yield return to;
                var endsFeasible = _isFeasible;
                var (inside, outside) = startsFeasible ? (from, to) : (to, from);
                for (var k = 0; startsFeasible != endsFeasible && k < Bisections; k++)
                {
                    var middle = (inside + outside) / 2;
                    yield return middle;
                    (inside, outside) = _isFeasible ? (middle, outside) : (inside, middle);
                }

                _feasibleParts[piece] = (startsFeasible ? from : inside, endsFeasible ? to : inside);
                startsFeasible = endsFeasible;
            }

            _isLast = true;
            yield return PlaceAfter(Math.Min(_fraction, 1));
        }
    }

    private double PlaceAfter(double fraction)
    {
        var left = 0.0;
        foreach (var (from, to) in _feasibleParts)
        {
            left += fraction * (to - from);
        }

        var place = 0.0;
        foreach (var (from, to) in _feasibleParts)
        {
            place = to > from && left > 0 ? Math.Min(from + left, to) : place;
            left -= to - from;
        }

        return place;
    }
}
