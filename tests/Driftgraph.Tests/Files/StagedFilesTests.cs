using Driftgraph.Files.Results;
using Driftgraph.Tests.Support;

namespace Driftgraph.Tests.Files;

public sealed class StagedFilesTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_commit_leaves_only_the_new_files()
    {
        scratch.Write("a", "earlier");
        using (var files = Staged("a", "b"))
        {
            files.Commit();
        }

        Assert.Equal(["a: new", "b: new"], Contents());
    }

    [Fact]
    public void A_file_that_refuses_its_name_after_the_probe_undoes_the_others()
    {
        Array.ForEach(["a", "d"], name => scratch.Write(name, "earlier"));
        using (var files = Staged("a", "b", "c", "d"))
        {
            Directory.CreateDirectory(scratch["c"]);
            Assert.Contains(
                $"Cannot replace '{scratch["c"]}'",
                Assert.Throws<InputException>(files.Commit).Message,
                StringComparison.Ordinal
            );
        }

        Assert.Equal(["a: earlier", "d: earlier"], Contents());
    }

    [Fact]
    public void A_replacement_that_fails_halfway_keeps_the_earlier_file()
    {
        Array.ForEach(["a", "b"], name => scratch.Write(name, "earlier"));
        using (var files = Staged("a", "b"))
        {
            File.Delete(Directory.GetFiles(scratch.Folder, ".b.*").Single());
            Assert.Throws<InputException>(files.Commit);
        }

        Assert.Equal(["a: earlier", "b: earlier"], Contents());
    }

    private StagedFiles Staged(params string[] names)
    {
        var files = new StagedFiles();
        Array.ForEach(names, name => files.AddText(scratch[name], writer => writer.Write("new")));
        return files;
    }

    private IEnumerable<string> Contents() =>
        Directory.GetFiles(scratch.Folder).Order().Select(path => $"{Path.GetFileName(path)}: {File.ReadAllText(path)}");
}
