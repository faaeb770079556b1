using System.Reflection;
using HmfCluster.Actors.Slots;
using HmfCluster.Core.Methods;

namespace HmfCluster.Actors.Wire;

/// <summary>What a seed and a worker say over their link, in the order in which they say it.</summary>
internal abstract record LinkMessage
{
    private LinkMessage() { }

    /// <summary>
    /// The first message each way. Its layout never changes, so that any two releases can refuse each other plainly.
    /// </summary>
    public sealed record Greeting(int Protocol, string Numerics, string Release) : LinkMessage
    {
        public static Greeting Own(MethodCatalog catalog) =>
            new(
                WireCodec.Protocol,
                catalog.NumericsVersions,
                Assembly.GetExecutingAssembly().GetName().Version?.ToString(3) ?? ""
            );

        /// <summary>Why the two cannot share a sweep; null if they can.</summary>
        public static string? Mismatch(Greeting seed, Greeting worker)
        {
            static string Only(Greeting one, Greeting other) =>
                string.Join(
                    ' ',
                    one.Numerics.Split(' ').Except(other.Numerics.Split(' ')).DefaultIfEmpty("nothing of the kind")
                );

            var advice = $"install the same hmf on both (the seed has {seed.Release}, the worker {worker.Release})";
            if (seed.Protocol != worker.Protocol)
                return $"the seed speaks protocol {seed.Protocol} and the worker {worker.Protocol}; {advice}";

            // Another release may lack a key of a method that has yet to join the sweep.
            if (seed.Numerics == worker.Numerics)
                return seed.Release == worker.Release ? null : $"the releases differ; {advice}";
            var difference = $"the seed has {Only(seed, worker)} where the worker has {Only(worker, seed)}";
            return $"the numerics differ: {difference}; {advice}";
        }
    }

    /// <summary>
    /// From the seed: its Akka address, how long either may stay silent, how often to save, and the largest point that
    /// it knows of.
    /// </summary>
    public sealed record Invitation(string Address, double SilenceSeconds, double SaveSeconds, Footprint Largest)
        : LinkMessage;

    /// <summary>From the worker, whose actor system now listens.</summary>
    public sealed record Application(string Address, int Uid, string Name, int Slots) : LinkMessage;

    /// <summary>From the seed, which has reached that address.</summary>
    public sealed record Admission : LinkMessage;

    /// <summary>From the worker, which is now a member of the cluster.</summary>
    public sealed record Ready : LinkMessage;

    public sealed record Heartbeat : LinkMessage;

    /// <summary>The last message, from either side and at any time.</summary>
    public sealed record Farewell(EndReason Reason, string Detail = "") : LinkMessage;
}

/// <summary>Why a link ended.</summary>
internal enum EndReason : byte
{
    /// <summary>Never sent: the link broke.</summary>
    Lost,
    Leaving,
    Finished,
    Refused,

    /// <summary>Never sent: the other side stopped answering.</summary>
    Silent,
}
