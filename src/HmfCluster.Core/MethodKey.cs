using HmfCluster.Core.Methods;

namespace HmfCluster.Core;

/// <summary>A key that a method takes. A few go only with certain values of others.</summary>
public sealed class MethodKey
{
    internal MethodKey(Key key)
    {
        Name = key.Name;
        Default = key.Default;
    }

    /// <summary>As in a sweep file.</summary>
    public string Name { get; }

    /// <summary>
    /// Its value when no key is given. Null if it has none, or if the method chooses one at each point.
    /// </summary>
    public Setting? Default { get; }

    /// <summary>The name, and any default.</summary>
    public override string ToString() => Default is null ? Name : $"{Name} = {Default}";
}
