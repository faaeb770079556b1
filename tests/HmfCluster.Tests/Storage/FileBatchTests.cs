using HmfCluster.Storage.Files;

namespace HmfCluster.Tests.Storage;

public class FileBatchTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Blocked_files_are_named_in_order_and_all_others_are_written(int threads)
    {
        var written = 0;
        var files = new FileBatch(threads);
        foreach (var name in (string[])["d", "b", "x", "a", "x", "x"])
        {
            files.Write(() =>
            {
                if (name != "x")
                    throw new BlockedFileException([name]);
                Interlocked.Increment(ref written);
            });
        }

        Assert.Equal(["a", "b", "d"], Assert.Throws<BlockedFileException>(files.Finish).Paths.AsEnumerable());
        Assert.Equal(3, written);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(9)]
    public void A_fault_in_the_background_reaches_the_caller_as_it_is(int faulty)
    {
        var files = new FileBatch(threads: 2);
        void WriteAll()
        {
            foreach (var file in Enumerable.Range(0, 10))
            {
                files.Write(() =>
                {
                    if (file == faulty)
                        throw new IOException("The disk is full.");
                });
            }

            files.Finish();
        }

        Assert.Equal("The disk is full.", Assert.Throws<IOException>(WriteAll).Message);
    }
}
