using HmfCluster.Core;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Saves;
using HmfCluster.Sweeps.Scheduling;
using static HmfCluster.Sweeps.Scheduling.SweepEvent;

namespace HmfCluster.Actors.Seeds;

/// <summary>
/// The checkpoint as the coordinator sees it: with the results that are still on their way there. Only the work of a
/// commit may run on another thread.
/// </summary>
/// <param name="checkpoint">Null to keep no results.</param>
/// <param name="saves">Where long points are saved.</param>
internal sealed class Store(CheckpointWriter? checkpoint, SaveFolder saves)
{
    private readonly Lock disk = new();
    private List<SolvedPoint> unsaved = [];
    private List<SolvedPoint> committing = [];

    /// <summary>Both lists, by method and point. Most sweeps never ask, and so never pay for it.</summary>
    private Dictionary<(string Method, GridPoint Point), SolvedPoint>? index;

    public Store(CheckpointWriter checkpoint)
        : this(checkpoint, checkpoint.Saves) { }

    public SaveFolder Saves => saves;

    /// <summary>Hears of each result as it is solved or recalled, on the coordinator's thread.</summary>
    public Action<IReadOnlyList<SolvedPoint>>? Listener { get; init; }

    /// <summary>Gives the progress to commit, where the folder holds more than this run knows of.</summary>
    public Func<Progress, Progress> WholeProgress { get; init; } = progress => progress;

    public int UnsavedCount => unsaved.Count;

    /// <summary>Whether any point was asked for whose slot could save it.</summary>
    public bool ExpectsSaves { get; private set; }

    public void Add(ImmutableArray<SolvedPoint> solved)
    {
        unsaved.AddRange(solved);
        if (index is not null)
            Index(solved);
        Listener?.Invoke(solved);
    }

    /// <summary>Gives the work of committing all that was added. The last commit must be over.</summary>
    public Action NextCommit(Progress progress)
    {
        var points = unsaved;
        committing = points;
        unsaved = [];
        index = null;
        return () =>
        {
            lock (disk)
                checkpoint?.Commit(points, WholeProgress(progress));
            if (checkpoint is null)
                saves.DeleteFinished(points.Select(one => (one.Method.Definition, one.Point, one.Result)));
        };
    }

    public Recalled Recall(Batch batch)
    {
        var points = batch.Points.ToArray();
        var recent = index ?? Index([.. committing, .. unsaved]);
        List<SolvedPoint> found =
        [
            .. points
                .Where(point => recent.ContainsKey((batch.Method.Key, point)))
                .Select(point => recent[(batch.Method.Key, point)])
                .Where(one => one.Result.Status != PointStatus.Failed),
        ];
        lock (disk)
            found.AddRange(
                checkpoint?.Stored.Recall(batch.Method, [.. points.Except(found.Select(one => one.Point))]) ?? []
            );
        Listener?.Invoke(found);
        return new(batch, [.. found], [.. SavesOf(batch)]);
    }

    /// <summary>How far each point with a save has got. A save that its method cannot read is set aside.</summary>
    public IEnumerable<PointSaved> SavesOf(Batch batch)
    {
        if (batch.Method.LongSolver is not { } solver)
            return [];
        ExpectsSaves = true;
        var saves =
            from point in batch.Points.ToArray()
            let label = Saves.UsableLabel(new(batch.Method.Key, point), solver.StateBytes)
            where label is not null
            select new PointSaved(batch.Method.Key, point, label.Share);
        return saves;
    }

    private Dictionary<(string Method, GridPoint Point), SolvedPoint> Index(IEnumerable<SolvedPoint> solved)
    {
        index ??= [];
        foreach (var one in solved)
            index[(one.Method.Key, one.Point)] = one;
        return index;
    }
}
