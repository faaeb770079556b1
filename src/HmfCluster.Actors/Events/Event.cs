namespace HmfCluster.Actors.Events;

/// <summary>
/// Everything that hmf logs. In the JSON log each is the <c>event</c>, in snake case. Users' scripts select by these
/// names, so none ever changes.
/// </summary>
internal enum Event
{
    SweepStarted,
    Progress,
    WorkAtRisk,
    NodeProgress,
    SweepFinished,
    SweepInterrupted,
    SweepEdited,
    ResultsWritten,
    FileWritten,
    Superseded,
    Merged,
    Transitions,
    FirstTile,
    LastCommit,
    Listening,
    NoWorkers,
    WorkerJoined,
    WorkerLeft,
    WorkerLost,
    WorkerRefused,
    WorkerMessage,
    TilesRequeued,
    BuildSent,
    HostFailed,
    WaitingForSeed,
    SeedJoined,
    SeedLost,
    Saving,
    Saved,
    SaveResumed,
    SaveFailed,
    PointFailed,
    FewerSlots,
    UnusedFlag,
    Remark,
    Warning,
    Error,
    Akka,
}
