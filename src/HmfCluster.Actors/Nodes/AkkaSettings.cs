using System.Globalization;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.DistributedData;
using HmfCluster.Actors.Links;
using HmfCluster.Actors.Wire;
using HmfCluster.Storage;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Actors.Nodes;

/// <summary>
/// A node's configuration, in three layers: what safety rests on, over the user's file, over the defaults.
/// </summary>
internal sealed class AkkaSettings
{
    private const string SeedRole = "seed";

    private readonly Config chosen;

    private AkkaSettings(string? path, Config overrides)
    {
        using var defaults = new StreamReader(
            typeof(AkkaSettings).Assembly.GetManifestResourceStream("defaults.conf")!
        );
        Path = path;
        chosen = overrides.WithFallback(ConfigurationFactory.ParseString(defaults.ReadToEnd()));
        SilenceLimit = chosen.GetTimeSpan("hmf.silence-limit", allowInfinite: false);
        HasPortSettings = overrides.HasPath("akka.remote.dot-netty");
        if (SilenceLimit < TimeSpan.FromSeconds(3) || SilenceLimit > TimeSpan.FromDays(1))
            throw new FormatException("hmf.silence-limit must be between 3s and 1d");
    }

    /// <summary>The user's file, if there is one.</summary>
    public string? Path { get; }

    /// <summary>How long a seed and a worker wait for a word from each other.</summary>
    public TimeSpan SilenceLimit { get; }

    /// <summary>Whether the user's file sets up Akka's own port, which no node has.</summary>
    public bool HasPortSettings { get; }

    /// <exception cref="InputException">The file is missing or not valid.</exception>
    public static AkkaSettings Read(string? path)
    {
        var text = path is null ? "" : TextFile.Read(path);
        try
        {
            return new(path, ConfigurationFactory.ParseString(text));
        }
        catch (Exception e) when (path is not null)
        {
            // The HOCON parser has no exception type of its own.
            throw new InputException($"{path}: these are not valid Akka settings: {e.Message}");
        }
    }

    public Config For(bool isSeed) =>
        ConfigurationFactory
            .ParseString(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $$"""
                    akka.actor {
                      provider = cluster
                      serializers {
                        hmf = "{{Name<WireSerializer>()}}"
                        json = "{{Name<RefusingSerializer>()}}"
                      }
                      serialization-bindings {
                        "{{Name<Tile>()}}" = hmf
                        "{{Name<SweepEvent>()}}" = hmf
                      }
                      serialization-settings.allow-unregistered-types = false
                    }
                    akka.remote {
                      enabled-transports = ["hmf.transport"]
                      use-passive-connections = on
                      # The link says when the other side is gone.
                      transport-failure-detector.acceptable-heartbeat-pause = 3650d
                    }
                    hmf.transport {
                      transport-class = "{{Name<LinkTransport>()}}"
                      applied-adapters = []
                    }
                    akka.coordinated-shutdown {
                      terminate-actor-system = off
                      run-by-actor-system-terminate = off
                      run-by-clr-shutdown-hook = off
                    }
                    akka.cluster {
                      seed-nodes = []
                      min-nr-of-members = 1
                      # Every split-brain strategy can down the seed. Here the seed alone downs, and only
                      # workers whose link has ended.
                      downing-provider-class = ""
                      roles = [{{(isSeed ? SeedRole : "")}}]
                      # While one member suspects another, no newcomer becomes Up, and sharding gives it no
                      # work. So workers, which cannot reach each other, suspect nobody. The seed watches
                      # them all, as Akka removes a downed one only once it is suspected.
                      failure-detector {
                        monitored-by-nr-of-members = {{(isSeed ? 1_000_000 : 1)}}
                        {{(isSeed ? "" : "acceptable-heartbeat-pause = 3650d, heartbeat-interval = 1d")}}
                      }
                      # A worker can reach only the seed, so all news comes from there.
                      gossip-interval = {{(isSeed ? "100ms" : "1d")}}
                      gossip-different-view-probability = 1
                      sharding {
                        # On the seed, the role keeps the shard coordinator's state at home, where no dead
                        # worker can stall a write to it. Workers need none: they find that coordinator on
                        # the oldest member.
                        role = "{{(isSeed ? SeedRole : "")}}"
                        state-store-mode = ddata
                        passivate-idle-entity-after = off
                      }
                    }
                    """
                )
            )
            .WithFallback(chosen)
            .WithFallback(ClusterSharding.DefaultConfig())
            .WithFallback(ClusterSingleton.DefaultConfig())
            .WithFallback(DistributedData.DefaultConfig());

    private static string Name<T>() => $"{typeof(T).FullName}, {typeof(T).Assembly.GetName().Name}";
}
