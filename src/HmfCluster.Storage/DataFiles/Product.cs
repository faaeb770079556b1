using System.Reflection;

namespace HmfCluster.Storage.DataFiles;

/// <summary>What a data file records of the program that wrote it.</summary>
internal static class Product
{
    public static string Version { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        ?? "";

    /// <summary>Its three numbers alone.</summary>
    public static string Release { get; } = typeof(Product).Assembly.GetName().Version?.ToString(3) ?? "";
}
