using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace HmfCluster.Actors.Wire;

/// <summary>Gives Akka the <see cref="WireCodec"/>.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public override int Identifier => 0x484D46;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) => WireCodec.Encode(obj);

    public override object FromBinary(byte[] bytes, Type? type) => WireCodec.Decode(bytes);
}

/// <summary>Takes the place of Akka's JSON serializer, which would build any type that a message names.</summary>
internal sealed class RefusingSerializer : Serializer
{
    /// <summary>Akka insists on passing the settings of the serializer that had this name.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Config _)
        : base(system) { }

    public override int Identifier => 1;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType()} has no wire format.");

    public override object FromBinary(byte[] bytes, Type? type) =>
        throw new SerializationException("JSON messages are refused.");
}
