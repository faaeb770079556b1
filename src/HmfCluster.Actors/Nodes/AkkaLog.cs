using Akka.Actor;
using Akka.Event;
using HmfCluster.Actors.Events;

namespace HmfCluster.Actors.Nodes;

/// <summary>Passes on what Akka logs, which is nothing unless the user's settings raise akka.loglevel.</summary>
internal sealed class AkkaLog : ReceiveActor
{
    public AkkaLog()
    {
        Receive<InitializeLogger>(_ => Sender.Tell(new LoggerInitialized()));
        Receive<LogEvent>(e =>
            Event
                .Akka.Log()
                .Information(
                    e.Cause,
                    "Akka {AkkaLevel} {Source:l}: {Text:l}",
                    e.LogLevel(),
                    e.LogSource,
                    $"{e.Message}"
                )
        );
    }
}
