namespace Brink;

/// <summary>
/// Loops over arrays without LINQ, for code that runs at start-up or for every evaluation. LINQ's iterators over numbers and
/// structs cannot be precompiled, so each new combination of types costs about a millisecond at its first use.
/// </summary>
internal static class Arrays
{
    /// <summary>The items for the indices from 0 to count − 1.</summary>
    public static T[] Of<T>(int count, Func<int, T> itemAt)
    {
        var items = new T[count];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = itemAt(i);
        }

        return items;
    }

    public static T[] Filled<T>(int count, T item)
    {
        var items = new T[count];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = item;
        }

        return items;
    }

    /// <summary>The indices from 0 to count − 1 that pass a test, in order.</summary>
    public static int[] Indices(int count, Func<int, bool> passes)
    {
        var indices = new int[count];
        var found = 0;
        for (var i = 0; i < count; i++)
        {
            if (passes(i))
            {
                indices[found++] = i;
            }
        }

        return found == count ? indices : indices[..found];
    }

    /// <summary>Whether any index from 0 to count − 1 passes a test.</summary>
    public static bool AnyIndex(int count, Func<int, bool> passes)
    {
        for (var i = 0; i < count; i++)
        {
            if (passes(i))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The sum of the terms for the indices from 0 to count − 1, in that order.</summary>
    public static double Sum(int count, Func<int, double> termAt)
    {
        var sum = 0.0;
        for (var i = 0; i < count; i++)
        {
            sum += termAt(i);
        }

        return sum;
    }

    /// <summary>The sum of the terms for some indices, in their order.</summary>
    public static double Sum(int[] indices, Func<int, double> termAt)
    {
        var sum = 0.0;
        foreach (var i in indices)
        {
            sum += termAt(i);
        }

        return sum;
    }

    public static TResult[] Map<T, TResult>(this T[] items, Func<T, TResult> convert)
    {
        var results = new TResult[items.Length];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = convert(items[i]);
        }

        return results;
    }

    /// <summary>Converts each item together with its index.</summary>
    public static TResult[] Map<T, TResult>(this T[] items, Func<T, int, TResult> convert)
    {
        var results = new TResult[items.Length];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = convert(items[i], i);
        }

        return results;
    }

    public static TResult[] Map<T, TResult>(this List<T> items, Func<T, TResult> convert)
    {
        var results = new TResult[items.Count];
        for (var i = 0; i < results.Length; i++)
        {
            results[i] = convert(items[i]);
        }

        return results;
    }
}
