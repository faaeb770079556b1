using HmfCluster.Actors.Slots;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.DataFiles;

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
            new(WireCodec.Protocol, catalog.NumericsVersions, Product.Release);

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

    /// <summary>From the seed: how long either may stay silent, how often to save, and its largest point.</summary>
    public sealed record Invitation(double SilenceSeconds, double SaveSeconds, Footprint Largest) : LinkMessage;

    /// <summary>
    /// From the worker, whose actor system now runs: its name and id there, and its name for the log.
    /// </summary>
    public sealed record Application(string Node, int Uid, string Name, int Slots) : LinkMessage;

    /// <summary>From the seed, which now takes its packets.</summary>
    public sealed record Admission : LinkMessage;

    /// <summary>From the worker, which is now a member of the cluster.</summary>
    public sealed record Ready : LinkMessage;

    public sealed record Heartbeat : LinkMessage;

    /// <summary>Akka's own bytes, from either side.</summary>
    public sealed record Packet(byte[] Bytes) : LinkMessage;

    /// <summary>From the worker: a warning or an error of its own, for the seed's log.</summary>
    public sealed record Notice(string Worker, bool IsError, string Event, string Text) : LinkMessage;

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
