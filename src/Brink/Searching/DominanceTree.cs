namespace Brink.Searching;

/// <summary>
/// Items whose keys do not dominate each other, in a tree of bounding boxes. A query passes over each box that cannot hold an
/// answer, as in the ND-tree (Jaszkiewicz and Lust, 2018, IEEE Transactions on Evolutionary Computation 22). Less is better.
/// </summary>
internal sealed class DominanceTree<T>(int dimensions)
    where T : class
{
    private const int LeafSize = 16;

    // Keys that arrive in order deepen one branch, and boxes do not shrink as items leave. Rebuilding mends both.
    private const int MostDepth = 40;

    private Node _root = new(dimensions, []);
    private int _addedSinceBuild;

    public int Count { get; private set; }

    public List<(double[] Key, T Item)> ToList()
    {
        var all = new List<(double[] Key, T Item)>(Count);
        Collect(_root, all);
        return all;
    }

    /// <summary>An item whose key is nowhere greater than this one, if there is any.</summary>
    public T? FindCovering(ReadOnlySpan<double> key) => FindCovering(_root, key);

    /// <summary>Adds an item, and removes those whose keys are nowhere less than its own.</summary>
    public void Add(double[] key, T item)
    {
        Count += 1 - RemoveCovered(_root, key);
        var node = _root;
        var depth = 0;
        for (; node.Low is not null; depth++)
        {
            node.Include(key);
            node = key[node.Axis] < node.Split ? node.Low : node.High!;
        }

        node.Include(key);
        node.Entries.Add((key, item));
        Divide(node);
        if (depth > MostDepth || ++_addedSinceBuild > Count + (LeafSize * LeafSize))
        {
            _addedSinceBuild = 0;
            _root = new(dimensions, ToList());
            Divide(_root);
        }
    }

    private static void Collect(Node node, List<(double[] Key, T Item)> all)
    {
        all.AddRange(node.Entries);
        if (node.Low is not null)
        {
            Collect(node.Low, all);
            Collect(node.High!, all);
        }
    }

    private static T? FindCovering(Node node, ReadOnlySpan<double> key)
    {
        if (!Dominance.Covers(node.Least, key))
        {
            return null;
        }

        foreach (var (other, item) in node.Entries)
        {
            if (Dominance.Covers(other, key))
            {
                return item;
            }
        }

        return node.Low is null ? null
            : key[node.Axis] < node.Split ? FindCovering(node.Low, key)
            : FindCovering(node.High!, key) ?? FindCovering(node.Low, key);
    }

    private static int RemoveCovered(Node node, double[] key)
    {
        if (!Dominance.Covers(key, node.Most))
        {
            return 0;
        }

        var removed = node.Low is null ? 0 : RemoveCovered(node.Low, key) + RemoveCovered(node.High!, key);
        for (var k = node.Entries.Count - 1; k >= 0; k--)
        {
            if (Dominance.Covers(key, node.Entries[k].Key))
            {
                node.Entries.RemoveAt(k);
                removed++;
            }
        }

        return removed;
    }

    // Halves a full leaf along the axis on which it spans most of the whole.
    private void Divide(Node node)
    {
        if (node.Entries.Count <= LeafSize)
        {
            return;
        }

        var axis = Enumerable.Range(0, dimensions)
            .MaxBy(k => node.Most[k] > node.Least[k] ? (node.Most[k] - node.Least[k]) / (_root.Most[k] - _root.Least[k]) : 0);
        var sorted = node.Entries.OrderBy(entry => entry.Key[axis]).ToList();
        var half = sorted.Count / 2;
        node.Axis = axis;
        node.Split = sorted[half].Key[axis];
        node.Low = new(dimensions, sorted[..half]);
        node.High = new(dimensions, sorted[half..]);
        node.Entries = [];
        Divide(node.Low);
        Divide(node.High);
    }

    private sealed class Node
    {
        public Node(int dimensions, List<(double[] Key, T Item)> entries)
        {
            Least = Arrays.Filled(dimensions, double.PositiveInfinity);
            Most = Arrays.Filled(dimensions, double.NegativeInfinity);
            Entries = entries;
            entries.ForEach(entry => Include(entry.Key));
        }

        public double[] Least { get; }

        public double[] Most { get; }

        /// <summary>Empty but in a leaf.</summary>
        public List<(double[] Key, T Item)> Entries { get; set; }

        public int Axis { get; set; }

        /// <summary>No key under <see cref="High"/> is less on the axis.</summary>
        public double Split { get; set; }

        public Node? Low { get; set; }

        public Node? High { get; set; }

        public void Include(double[] key)
        {
            for (var k = 0; k < key.Length; k++)
            {
                Least[k] = Math.Min(Least[k], key[k]);
                Most[k] = Math.Max(Most[k], key[k]);
            }
        }
    }
}
