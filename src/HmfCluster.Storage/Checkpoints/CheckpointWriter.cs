using HmfCluster.Core;
using HmfCluster.Sweeps;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Storage.Checkpoints;

/// <summary>
/// The coordinator's hold on a folder, for one thread at a time. It keeps SQLite's default rollback journal: WAL needs memory shared
/// between writer and readers, which machines on NFS do not have.
/// </summary>
internal sealed class CheckpointWriter : IDisposable
{
    private readonly IDisposable folderLock;
    private readonly CheckpointFile file;

    private CheckpointWriter(IDisposable folderLock, CheckpointFile file) => (this.folderLock, this.file) = (folderLock, file);

    /// <summary>Takes the folder's lock. The checkpoint is not changed until <see cref="Begin"/>.</summary>
    public static CheckpointWriter Open(string folder)
    {
        Directory.CreateDirectory(folder);
        var folderLock = FolderLock.Take(folder);
        try
        {
            return new(folderLock, CheckpointFile.OpenToWrite(folder));
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    public Resumption Resume(Sweep sweep) => Resumption.Read(file, sweep);

    /// <summary>Makes this the folder's sweep. The results of earlier ones stay.</summary>
    public void Begin(Sweep sweep, Progress progress) => file.Write(() =>
    {
        MapsTable.Replace(file, sweep, MethodId);
        ProgressTable.Replace(file, progress);
    });

    /// <summary>Adds results, together with the progress that counts them.</summary>
    public void Commit(IEnumerable<SolvedPoint> points, Progress progress) => file.Write(() =>
    {
        foreach (var ofMethod in points.GroupBy(point => point.Method))
            ResultsTable.Add(file, MethodId(ofMethod.Key), ofMethod.Key.Definition, ofMethod);
        ProgressTable.Replace(file, progress);
    });

    public void Dispose()
    {
        file.Dispose();
        folderLock.Dispose();
    }

    private long MethodId(Method method) => (long)(
        file.Execute("SELECT id FROM methods WHERE definition = $1", method.Definition)
        ?? file.Execute("INSERT INTO methods (definition) VALUES ($1) RETURNING id", method.Definition)!);
}
