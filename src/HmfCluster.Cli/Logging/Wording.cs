using HmfCluster.Sweeps.Scheduling;
using static System.FormattableString;

namespace HmfCluster.Cli.Logging;

/// <summary>Durations, rates and progress as the log, the progress bar and the status all put them.</summary>
internal static class Wording
{
    public static string Duration(double seconds)
    {
        var whole = (long)Math.Round(seconds);
        return whole switch
        {
            < 1 => "under 1 s",
            < 120 => Invariant($"{whole} s"),
            < 7200 => Invariant($"{(whole + 30) / 60} min"),
            < 172_800 => Invariant($"{whole / 3600} h {whole / 60 % 60} min"),
            _ => Invariant($"{whole / 86_400} d {whole / 3600 % 24} h"),
        };
    }

    public static string Rate(double pointsPerSecond) =>
        pointsPerSecond switch
        {
            >= 100 or 0 => Invariant($"{pointsPerSecond:0} points/s"),
            >= 1 => Invariant($"{pointsPerSecond:0.0} points/s"),
            >= 1.0 / 60 => Invariant($"{pointsPerSecond * 60:0.0} points/min"),
            _ => Invariant($"{pointsPerSecond * 3600:0.0} points/h"),
        };

    /// <summary>Rounds down, so that 100% means all.</summary>
    public static string Count(long done, long total, long failed) =>
        Invariant($"{done}/{total} points ({done * 1000 / Math.Max(total, 1) / 10.0:0.0}%){Failures(failed)}");

    /// <summary>A share of the points would mislead, as one method's points may cost a thousand of another's.</summary>
    public static string Count(Progress progress)
    {
        var saved = progress.Safety?.WorkSaved is { } safe && IsAtRisk(progress) ? $", {Percent(safe)} saved" : "";
        var share = progress.WorkDone is { } work ? $" ({Percent(work)} of the work{saved})" : "";
        return Invariant($"{progress.Done}/{progress.Total} points{share}{Failures(progress.Failed)}");
    }

    public static string Pace(Progress progress)
    {
        var outlook = progress.SecondsLeft is { } left ? $"{Duration(left)} left" : "time left not yet known";
        return $"{Rate(progress.PointsPerSecond)}, {outlook}";
    }

    /// <summary>What a stop has kept.</summary>
    public static string Kept(Loss? loss) =>
        loss is null
            ? "all saved"
            : Invariant($"but {Duration(loss.Seconds)} of work on {loss.Slots} unfinished point(s) is lost");

    /// <summary>To follow a count of points.</summary>
    public static string Saves(Progress progress) =>
        progress.Safety?.PointsSaved is > 0 and var count
            ? Invariant($", with {count} realisation(s) in mid-flight")
            : "";

    /// <summary>What ending the sweep now would cost. Null while that is only seconds.</summary>
    public static string? Risk(Progress progress)
    {
        if (progress.Safety is not { } safety || !IsAtRisk(progress))
            return null;
        var byStop =
            safety.SecondsLostByStop > 0 ? $"up to {Duration(safety.SecondsLostByStop)} of a slot's work" : "nothing";
        return Invariant($"{safety.PointsSaved} realisation(s) saved in mid-flight; ")
            + $"a stop would lose {byStop}, and a kill up to {Duration(safety.SecondsLostByKill)}";
    }

    public static string Node(NodeProgress node) =>
        Invariant($"{node.Name}: {node.Slots} slot(s), {node.Points} points, {Rate(node.PointsPerSecond)}");

    private static bool IsAtRisk(Progress progress) =>
        progress.Safety is { SecondsLostByKill: >= 4 } or { PointsSaved: > 0, SecondsLostByKill: > 0 };

    private static string Percent(double share) => Invariant($"{Math.Floor(share * 1000) / 10:0.0}%");

    private static string Failures(long failed) => failed > 0 ? Invariant($", {failed} failed") : "";
}
