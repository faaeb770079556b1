namespace HmfCluster.Sweeps.Scheduling;

/// <summary>How a run of a sweep ended: what is committed, and what a stop could not keep, if anything.</summary>
internal sealed record Outcome(Progress Progress, Loss? Loss);

/// <summary>The slots whose work since their last result or save is on no disk, and its seconds in all.</summary>
internal sealed record Loss(int Slots, double Seconds)
{
    /// <summary>Tiles of quick points last this long, and nobody misses them.</summary>
    private const double Trifle = 4;

    /// <summary>Shorter work is never saved.</summary>
    private const double ShortestSaved = 1;

    /// <summary>
    /// From the tiles that are still held once every slot has stopped. Null if they lose only trifles.
    /// </summary>
    public static Loss? AtStop(Schedule schedule, double stoppedAt, bool hasRefusedSave)
    {
        double[] unsaved =
        [
            .. schedule
                .Assignments.Select(held => stoppedAt - held.LastSaved)
                .Where(seconds => seconds >= (hasRefusedSave ? ShortestSaved : Trifle)),
        ];
        return unsaved.Length > 0 ? new(unsaved.Length, unsaved.Sum()) : null;
    }
}
