using System.Text;
using Brink.Modeling.Simulators.Processes;
using Brink.Modeling.Simulators.Protocol;
using CsCheck;

namespace Brink.Modeling.Tests.Simulators;

public class ReplyTests
{
    private static readonly OutputReader[] Readers = [new("mass", 0), new(new("stress", 2), 1)];

    [Theory]
    [InlineData("""{"mass":1500,"stress":[0.5,1]}""")]
    [InlineData("""  { "stress" : [ .5 , true ] , "mass" : 1.5D+03 , }  """)]
    [InlineData("""{"mass":" 1.5d3 ","stress":["0.5",True],"extra":NaN,"note":"a, \"b\": c"}""")]
    [InlineData("""{"mass":1500.,"stress":[+5E-01,1],"error":null}""")]
    [InlineData("""{"mass":0.15+004,"stress":[0.5,1],"error":""}""")]
    [InlineData("// kg and MPa\n{\"mass\":1500,\"stress\":[0.5,1]}")]
    public void Replies_are_read_as_programs_print_them(string line)
    {
        Assert.Null(Read(line, out var values));
        Assert.Equal([1500, 0.5, 1], values);
    }

    [Theory]
    [InlineData("""{"mass":1,5,"stress":[1,2]}""", "Malformed", "with a point")]
    [InlineData("""{"mass":"1,5","stress":[1,2]}""", "Malformed", "with a point")]
    [InlineData("""{"mass":1,"stress":[1,5,2,5]}""", "Miswired", "4 values")]
    [InlineData("{'mass': 1}", "Malformed", "json.dumps")]
    [InlineData("{", "Malformed", "one line")]
    [InlineData("""{"mass":1 5,"stress":[1,2]}""", "Malformed", "not a JSON object")]
    [InlineData("""{"Mass":1,"stress":[1,2]}""", "Miswired", "no 'mass', only Mass, stress")]
    [InlineData("""{"mass":{"value":1},"stress":[1,2]}""", "Malformed", "not a number")]
    [InlineData("""{"mass":NaN,"stress":[1,2]}""", "Declined", "'mass' is NaN")]
    [InlineData("""{"mass":1,"stress":[1,-Infinity]}""", "Declined", "'stress[2]' is -Infinity")]
    [InlineData("""{"mass":1e999,"stress":[1,2]}""", "Declined", "not a finite number")]
    [InlineData("""{"error":"mesh failed"}""", "Declined", "mesh failed")]
    [InlineData("""{"error":"\ud800"}""", "Malformed", "Unicode")]
    [InlineData("""{"error":"no licence","retry":true}""", "Busy", "no licence")]
    public void A_faulty_reply_says_what_is_wrong(string line, string kind, string cause)
    {
        var fault = Read(line, out _);
        Assert.Equal(kind, fault.Kind.ToString());
        Assert.Contains(cause, fault.Reason);
    }

    [Fact]
    public void Null_stands_for_no_value_even_for_a_whole_array()
    {
        Assert.Null(Read("""{"mass":null,"stress":null}""", out var values));
        Assert.All(values, value => Assert.True(double.IsNaN(value)));
    }

    [Fact]
    public void An_output_may_be_named_error_or_lie_inside_an_object()
    {
        var values = new double[2];
        OutputReader[] readers = [new("error", 0), new(new("mass") { Key = "totals.mass" }, 1)];
        Assert.Null(Reply.Read("""{"error":0.25,"totals":{"mass":3}}""", "the reply", readers, values));
        Assert.Equal([0.25, 3], values);
        Assert.Equal("singular", Reply.Read("""{"error":"singular"}""", "the reply", readers, values).Reason);
    }

    [Fact]
    public void No_damage_to_a_reply_can_throw() =>
        Gen.Select(Gen.Int[0, 30], Gen.String[Gen.Char["{}[]\",:\\-.eD0 \0é"], 0, 6]).Sample(
            (place, noise) => Read("""{"mass":1.5,"stress":[2,"3"],"a":{}}""".Insert(place, noise), out _),
                seed: "0000000000Z0", iter: 2000, threads: 1);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public async Task A_reply_is_found_behind_a_mark_padding_and_a_progress_line(string encoding)
    {
        List<string> replies = [];
        var lines = new OutputLines(replies.Add);
        var text = "\uFEFF {\"é\":1}\r\nlog {x}\r\n10%\r50%\r\t{\"b\":2}";
        await lines.ReadAsync(new MemoryStream(Encoding.GetEncoding(encoding).GetBytes(text)), copy: null);
        Assert.Equal(["{\"é\":1}", "{\"b\":2}"], replies);
        Assert.Contains("log {x}", lines.Last());
    }

    [Theory]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Every_match_is_found_once_in_text_that_is_longer_than_the_window(string end)
    {
        var text = string.Join(end, Enumerable.Range(0, 150_000).Select(i => $"value ={end} {i}{end}{new string('.', i % 13)}"));
        var found = new PatternSearch(@"^value =\s*(\S+)$").Matches(new StringReader(text));
        Assert.Equal(Enumerable.Range(0, 150_000).Select(i => $"{i}"), found.Select(value => value.Text));
    }

    [Theory]
    [InlineData("M = 1.5D+03 kg", "1.5D+03")]
    [InlineData("M = 1,5 kg", "1,5")]
    [InlineData("M = 1.5,2.5", "1.5")]
    public void A_narrow_pattern_cannot_cut_a_number_short(string text, string expected) =>
        Assert.Equal([new(expected)], new PatternSearch("M = ([0-9.]+)").Matches(new StringReader(text)));

    private static Fault Read(string line, out double[] values) =>
        Reply.Read(line, "the reply", Readers, values = [double.NaN, double.NaN, double.NaN]);
}
