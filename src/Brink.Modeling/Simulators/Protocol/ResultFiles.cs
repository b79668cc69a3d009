using System.Text;
using System.Text.RegularExpressions;
using Brink.Modeling.Text;
using static System.FormattableString;

namespace Brink.Modeling.Simulators.Protocol;

/// <summary>Reads a point's outputs from the folder in which its commands ran.</summary>
internal static class ResultFiles
{
    /// <summary>Where the commands' standard output is kept.</summary>
    public const string StandardOutput = "brink-stdout.txt";

    private const int LargestJsonBytes = 64 << 20;
    private const int SampleBytes = 1 << 16;

    /// <summary>Fills the outputs, or gives the first fault.</summary>
    /// <param name="readers">All outputs.</param>
    /// <param name="folder">The point's folder.</param>
    /// <param name="reply">The last printed line that starts with a brace.</param>
    /// <param name="values">Where the outputs go.</param>
    public static Fault? Read(OutputReader[] readers, string folder, string? reply, double[] values)
    {
        var inJson = readers.Where(reader => reader.Pattern is null).ToLookup(reader => reader.File);

        // Whatever else a simulator prints here is its log, but it may still report an error.
        var printed = !inJson.Contains(null) ? Reply.ErrorIn(reply ?? "{}", [.. readers.Where(reader => reader.Key == "error")])
            : reply is null ? Fault.NoReply
            : Reply.Read(reply, "the reply", [.. inJson[null]], values);
        if (printed is not null)
        {
            return printed;
        }

        return inJson.Where(file => file.Key is not null).Select(file => ReadJson(folder, file.Key!, [.. file], values))
            .Concat(readers.Where(reader => reader.Pattern is not null)
                .Select(reader => With(folder, reader.File ?? StandardOutput, text => ReadMatches(reader, text, values))))
            .FirstOrDefault(fault => fault is not null);
    }

    private static Fault? ReadJson(string folder, string file, OutputReader[] readers, double[] values) =>
        With(folder, file, text => text.BaseStream.Length > LargestJsonBytes
            ? new(FaultKind.Malformed,
                Invariant($"{file} is larger than {LargestJsonBytes >> 20} MB: use a pattern, or write a summary"))
            : text.Peek() < 0 ? new(FaultKind.Crashed, $"{file} is empty")
            : Reply.Read(text.ReadToEnd(), file, readers, values));

    private static Fault? ReadMatches(OutputReader reader, StreamReader text, double[] values)
    {
        var subject = $"the pattern of output '{reader.Output.Name}'";
        var source = reader.File ?? "standard output";
        try
        {
            var matches = reader.Pattern!.Matches(text);
            if (reader.Output.Size is { } size)
            {
                return ReadArray(matches, size);
            }

            return Take(reader.Output.Reduce is null ? matches.TakeLast(1) : matches);
        }
        catch (RegexMatchTimeoutException)
        {
            return new(FaultKind.Miswired, $"{subject} takes too long to search {source}");
        }

        // The values are not gathered, since a file may have millions of them.
        Fault? Take(IEnumerable<MatchedValue> found)
        {
            var count = 0L;
            string? flaw = null;
            var fault = reader.Take(found.TakeWhile(IsSound).Select(value => value.Text), values);
            return flaw is not null ? new(FaultKind.Malformed, $"in {source}, {subject} {flaw}")
                : count == 0 ? new(FaultKind.Crashed, $"{subject} matches nothing in {source}")
                : fault;

            bool IsSound(MatchedValue value)
            {
                count++;
                flaw = value.Flaw;
                return flaw is null;
            }
        }

        // The right count shows that nothing is missing, so a missed value only explains a wrong one.
        Fault? ReadArray(IEnumerable<MatchedValue> matches, int size)
        {
            List<MatchedValue> found = [];
            MatchedValue? missed = null;
            var count = 0L;
            foreach (var value in matches)
            {
                if (value.IsMissed)
                {
                    missed ??= value;
                }
                else if (++count <= size)
                {
                    found.Add(value);
                }
            }

            if (count == size || (count == 0 && missed is null))
            {
                return Take(found);
            }

            var hint = count < size && missed is not null ? $": it passes over '{missed.Text}'"
                : " (for a count that varies, use reduce)";
            return new(FaultKind.Malformed,
                Invariant($"{subject} should match {size} times in {source}, but matches {count} times{hint}"));
        }
    }

    private static Fault? With(string folder, string file, Func<StreamReader, Fault?> read)
    {
        var path = Path.Combine(folder, file);
        if (!File.Exists(path))
        {
            return new(FaultKind.Crashed, $"the simulator wrote no {file}");
        }

        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var text = new StreamReader(stream, EncodingOf(stream), detectEncodingFromByteOrderMarks: true);
        return read(text);
    }

    // A sample is cut at a whole character, or else UTF-8 would not pass for it.
    private static Encoding EncodingOf(FileStream stream)
    {
        var sample = new byte[Math.Min(SampleBytes, stream.Length)];
        stream.ReadExactly(sample);
        stream.Position = 0;
        var end = stream.Length > SampleBytes ? sample.AsSpan().LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1 : sample.Length;
        return TextFile.EncodingOf(sample.AsSpan(0, end));
    }
}
