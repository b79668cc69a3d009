namespace Brink.Modeling.Data;

/// <summary>Names all of a table's bad rows at once, so that the user need not try again for each.</summary>
internal static class BadRows
{
    private const int MostNamed = 10;

    /// <summary>What each row gives, unless any throws an <see cref="InvalidInputException"/>.</summary>
    public static List<TResult> RefuseAll<TRow, TResult>(IEnumerable<TRow> rows, Func<TRow, TResult> read)
    {
        List<TResult> results = [];
        List<InvalidInputException> faults = [];
        foreach (var row in rows.TakeWhile(_ => faults.Count < MostNamed))
        {
            try
            {
                results.Add(read(row));
            }
            catch (InvalidInputException fault)
            {
                faults.Add(fault);
            }
        }

        return faults.Select(fault => fault.Message).Distinct().ToList() switch
        {
            [] => results,
            [_] => throw faults[0],
            var messages => throw new InvalidInputException(string.Join('\n', messages), faults[0]),
        };
    }
}
