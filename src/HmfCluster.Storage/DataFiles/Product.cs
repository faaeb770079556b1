using System.Reflection;

namespace HmfCluster.Storage.DataFiles;

/// <summary>What a data file records of the program that wrote it.</summary>
internal static class Product
{
    public static string Version { get; } =
        typeof(Product).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion
        ?? "";
}
