using HmfCluster.Actors.Events;
using HmfCluster.Core;
using HmfCluster.Storage;

namespace HmfCluster.Actors.Slots;

/// <summary>The scratch memory of one point, and the name of its method.</summary>
internal sealed record Footprint(string Method, long Bytes)
{
    public static Footprint Largest(params IEnumerable<Method> methods) =>
        methods.Select(method => new Footprint(method.Name, method.ScratchBytes)).MaxBy(one => one.Bytes) ?? new("", 0);
}

/// <summary>
/// Keeps a node's points within its memory, as the kernel kills a process that passes it without a word.
/// </summary>
internal sealed class Memory
{
    private const long Megabyte = 1_000_000;

    /// <summary>Measured: the runtime, Akka and a small sweep.</summary>
    private const long ProgramBytes = 150 * Megabyte;

    private readonly long room = Available - ProgramBytes;
    private long taken;

    /// <summary>
    /// Nine tenths or more of the machine's memory, or of the cgroup's limit, as the runtime has read it.
    /// </summary>
    private static long Available => GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes;

    /// <summary>How many such points can run at once, up to the number that is wanted.</summary>
    /// <exception cref="InputException">Not even one can.</exception>
    public static int SlotsFor(Footprint largest, int wanted)
    {
        if (wanted == 0 || largest.Bytes == 0)
            return wanted;

        var fitting = (Available - ProgramBytes) / largest.Bytes;
        if (fitting < 1)
            throw TooLarge(largest);
        if (fitting < wanted)
            Event
                .FewerSlots.Log()
                .Warning(
                    "Running {Slots} point(s) at once in place of {Wanted}: {Figures:l}",
                    fitting,
                    wanted,
                    Figures(largest)
                );
        return (int)Math.Min(fitting, wanted);
    }

    /// <summary>
    /// Waits for room, as a method that joined the sweep late may be larger than the slots allow for.
    /// </summary>
    /// <exception cref="InputException">There will never be enough.</exception>
    public T Lend<T>(Method method, Func<T> solve, CancellationToken cancellation)
    {
        var bytes = method.ScratchBytes;
        if (bytes > 0 && bytes > room)
            throw TooLarge(Footprint.Largest(method));
        while (Interlocked.Add(ref taken, bytes) > room && bytes > 0)
        {
            Interlocked.Add(ref taken, -bytes);
            cancellation.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(50));
            cancellation.ThrowIfCancellationRequested();
        }

        try
        {
            return solve();
        }
        finally
        {
            Interlocked.Add(ref taken, -bytes);
        }
    }

    private static InputException TooLarge(Footprint point) =>
        new($"{Figures(point)}; ask for more memory, or make the point smaller");

    private static string Figures(Footprint point) =>
        $"a point of {point.Method} needs {point.Bytes / Megabyte} MB beside hmf's own {ProgramBytes / Megabyte}, "
        + $"and this machine or its cgroup allows {Available / Megabyte}";
}
