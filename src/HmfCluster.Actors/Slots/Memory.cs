using HmfCluster.Core;
using HmfCluster.Storage;
using Serilog;

namespace HmfCluster.Actors.Slots;

/// <summary>
/// Keeps a node's points within its memory, as the kernel kills a process that passes it without a word.
/// </summary>
internal static class Memory
{
    private const long Megabyte = 1_000_000;

    /// <summary>Measured: the runtime, Akka and a small sweep.</summary>
    private const long OfProgram = 150 * Megabyte;

    /// <summary>
    /// Nine tenths or more of the machine's memory, or of the cgroup's limit, as the runtime has read it.
    /// </summary>
    private static long Available => GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes;

    /// <summary>How many points of these methods can run at once, up to the number that is wanted.</summary>
    /// <exception cref="InputException">Not even one can.</exception>
    public static int SlotsFor(IEnumerable<Method> methods, int wanted)
    {
        if (wanted == 0 || methods.MaxBy(method => method.ScratchBytes) is not { ScratchBytes: > 0 } largest)
            return wanted;
        var fitting = (Available - OfProgram) / largest.ScratchBytes;
        var figures =
            $"a point of {largest.Name} needs {largest.ScratchBytes / Megabyte} MB beside hmf's own "
            + $"{OfProgram / Megabyte}, "
            + $"and this machine or its cgroup allows {Available / Megabyte}";
        if (fitting < 1)
            throw new InputException($"{figures}; ask for more memory, or make the point smaller");
        if (fitting < wanted)
            Log.Warning("Running {Slots} point(s) at once in place of {Wanted}: {Figures:l}", fitting, wanted, figures);
        return (int)Math.Min(fitting, wanted);
    }
}
