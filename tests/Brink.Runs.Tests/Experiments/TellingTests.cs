using System.IO.Compression;
using System.Text;
using Brink.Runs.RunFiles.Storage;

namespace Brink.Runs.Tests.Experiments;

public sealed class TellingTests : IDisposable
{
    private const string Own = Lab.Header + "50,30,water,30.5,1\n60,60,ethanol,61,1.25\n70,90,toluene,failed,\n";

    private static readonly string[] OwnStored = ["1: 50 30 3 30.5 1", "2: 60 60 1 61 1.25", "3: 70 90 2 NaN NaN failed"];

    private readonly Lab _lab = new();

    public void Dispose() => _lab.Dispose();

    [Fact]
    public void Results_come_late_in_any_order_and_in_part()
    {
        _lab.Experiment.Ask(3);
        _lab.Experiment.Ask(1);

        _lab.Tell("id,yield,impurity\n4,40,1\n1,10,\n");
        Assert.Equal([1, 2, 3], _lab.Pending);
        Assert.Equal(10, _lab.Experiment.Pending()[0].Outputs["yield"]);

        _lab.Tell("impurity,id\n0.5,1\n");
        Assert.Equal([2, 3], _lab.Pending);
        Assert.Equal([[10, 0.5], [40, 1]],
            RunFile.ReadEvaluations(_lab.Path).Select(each => each.Variables.Outputs.Values.ToArray()));
    }

    [Fact]
    public void A_failure_counts_and_a_withdrawal_does_not()
    {
        _lab.Experiment.Ask(3);

        _lab.Tell("id,yield,impurity,failure\n1,,,flask cracked\n2,,,skipped\n3,,,\n");

        var result = _lab.Experiment.ReadResult();
        Assert.Equal((1, 1, "flask cracked"), (result.Evaluations, result.Failed, result.FirstFailure));
        Assert.Equal([3], _lab.Pending);
    }

    [Fact]
    public void The_real_settings_replace_those_asked_and_the_blank_table_does_not_undo_that()
    {
        var asked = _lab.Experiment.Ask()[0].Point;

        _lab.Tell($"id,{Lab.Header}1,123.4,33,water,5,1\n");
        _lab.Tell(FormattableString.Invariant($"id,{Lab.Header}1,{asked[0]},{asked[1]},{asked.LabelAt(2)},,\n"));

        Assert.Equal(["1: 123.4 33 3 5 1"], _lab.Stored);
    }

    [Fact]
    public void A_row_without_an_id_answers_the_trial_at_its_settings()
    {
        var asked = _lab.Experiment.Ask(2)[1].Point;

        _lab.Tell(FormattableString.Invariant($"{Lab.Header}{asked[0]},{asked[1]},{asked.LabelAt(2)},5,1\n"));

        Assert.Equal([1], _lab.Pending);
    }

    [Theory]
    [InlineData("table.csv")]
    [InlineData("copy.csv")]
    public void Telling_a_table_twice_changes_nothing(string secondName)
    {
        const string Table = Own + "50,30,water,30.5,1\n50,30,water,31,1\n";
        _lab.Tell(Table);
        var before = _lab.Stored;

        Assert.Equal(5, _lab.Tell(Table, secondName).Unchanged);
        Assert.Equal(before, _lab.Stored);
        Assert.Equal(5, before.Length);
    }

    [Fact]
    public void A_corrected_value_replaces_the_old_one_which_the_file_keeps_apart()
    {
        _lab.Experiment.Ask();
        _lab.Tell("id,yield,impurity\n1,910,1\n");

        Assert.Equal([1], _lab.Tell("id,yield\n1,91\n", "mended.csv").Corrected);

        Assert.Equal([91, 1], _lab.Experiment.ReadResult().Outputs);
        using var run = StoredRun.Read(_lab.Path);
        Assert.Equal(910, run.Database.Number("SELECT record ->> '$.outputs.yield' FROM corrected"));
    }

    [Theory]
    [InlineData("61,1.25", "16,1.25", "2: 60 60 1 16 1.25")]
    [InlineData("60,60", "66,60", "2: 66 60 1 61 1.25")]
    public void A_new_version_of_a_table_without_ids_corrects_it(string slip, string mended, string stored)
    {
        _lab.Tell(Own);

        var telling = _lab.Tell(Own.Replace(slip, mended, StringComparison.Ordinal) + "80,20,water,9,1\n", "version 2.csv");

        Assert.Equal([2], telling.Corrected);
        Assert.Equal([OwnStored[0], stored, OwnStored[2], "4: 80 20 3 9 1"], _lab.Stored);
    }

    [Fact]
    public void An_exported_table_can_be_corrected_and_told()
    {
        _lab.Experiment.Ask(2);
        _lab.Tell("id,yield,impurity\n1,77.75,1\n2,20,1\n");
        using var table = new StringWriter();
        RunFile.WriteCsv(_lab.Path, table);

        var telling = _lab.Tell(table.ToString().Replace("77.75", "7.5", StringComparison.Ordinal), "all.csv");

        Assert.Equal((1, 0, 1), (telling.Corrected.Single(), telling.Stored.Count, telling.Unchanged));
    }

    [Theory]
    [InlineData("true", 4)]
    [InlineData("false", 3)]
    public void Another_table_with_the_same_settings_is_a_replicate_under_noise(string isNoisy, int count)
    {
        _lab.Edit("[experiment]", $"[experiment]\nnoisy = {isNoisy}");
        _lab.Tell(Own);

        _lab.Tell(Lab.Header + "60,60,ethanol,63,1.25\n", "tuesday.csv");

        Assert.Equal(count, _lab.Stored.Length);
        Assert.Single(_lab.Stored, row => row.EndsWith("63 1.25", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("id,yield,impurity\n1,5,1\n2,abc,1\n3,1,<0.1\n", "row 3, column 'yield', 'abc'", "row 4, column 'impurity'")]
    [InlineData("id,yield,impurity\n1,5,1\n8,1,1\n9,1,1\n", ":3:1: There is no trial 8", ":4:1: There is no trial 9")]
    [InlineData("id,yield,impurity\n1,5,1\n1,6,1\n", ":3:1: Trial 1 is answered twice")]
    [InlineData("id,yield,impurity\nA7,5,1\n", "'A7' is not the number of a trial")]
    [InlineData("id,yeild,impurity\n1,5,1\n", "Is it 'yeild'?")]
    [InlineData("trial,yield,impurity\n1,5,1\n", "its trial's number as 'id'")]
    [InlineData(Own + "50,30,acetone,1,1\n50,,water,1,1\n", "row 5, column 'solvent'", "row 6, column 'minutes'")]
    public void A_table_with_bad_rows_is_refused_whole(string table, params string[] causes)
    {
        _lab.Experiment.Ask(3);
        var bytes = File.ReadAllBytes(_lab.Path);

        var message = Assert.ThrowsAny<InvalidInputException>(() => _lab.Tell(table)).Message;

        Assert.All(causes, cause => Assert.Contains(cause, message));
        Assert.Equal(bytes, File.ReadAllBytes(_lab.Path));
    }

    [Fact]
    public void A_refused_table_leaves_no_run_file()
    {
        Assert.ThrowsAny<InvalidInputException>(() => _lab.Tell("id,yield,impurity\n1,5,1\n"));
        Assert.Empty(Directory.GetFiles(_lab.Folder.Root, "lab.*"));
    }

    [Theory]
    [InlineData("\uFEFFMarch\r\n\r\nheat (°C);Minutes;Solvent;Yield (%);Impurity;Notes\r\n"
        + "50;30;Water;30,5;1;\"a; b\"\r\n;;;;;\r\n60;60;ETHANOL;61;1,25;\r\n70;90;toluene;FAILED;;\r\n")]
    [InlineData("yield\timpurity\tsolvent\tHeat\tminutes\n3.05e1\t1\twater \t50\t30\n61\t1.25\tethanol\t60.0\t60\n"
        + "NaN\tNaN\ttoluene\t70\t90")]
    public void A_table_is_read_as_people_save_it(string table)
    {
        _lab.Tell(table);
        Assert.Equal(OwnStored, _lab.Stored);
    }

    [Fact]
    public void A_workbook_is_read_as_its_text_is_and_one_cut_short_is_refused()
    {
        var path = _lab.Folder["results.xlsx"];
        WriteWorkbook(path, Own);

        _lab.Experiment.TellTable(path);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..200]);

        Assert.Contains("nor a whole Excel workbook",
            Assert.ThrowsAny<InvalidInputException>(() => _lab.Experiment.TellTable(path)).Message);
        Assert.Equal(OwnStored, _lab.Stored);
    }

    private static void WriteWorkbook(string path, string table)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text) => text is "" ? "<c/>"
            : char.IsDigit(text[0]) ? $"<c><v>{text}</v></c>" : $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        var rows = table.Trim().Split('\n').Select(row => $"<row>{string.Concat(row.Split(',').Select(Cell))}</row>");
        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='Runs' sheetId='1' r:id='a'/></sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>"),
            ("xl/worksheets/sheet1.xml", $"<worksheet {Main}><sheetData>{string.Concat(rows)}</sheetData></worksheet>"),
        ];
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (name, xml) in parts)
        {
            using var entry = archive.CreateEntry(name).Open();
            entry.Write(Encoding.UTF8.GetBytes(xml));
        }
    }
}
