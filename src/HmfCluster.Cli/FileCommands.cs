using System.CommandLine;
using HmfCluster.Core.Methods;

namespace HmfCluster.Cli;

internal static partial class HmfApp
{
    static partial void AddFileCommands(RootCommand root, MethodCatalog catalog)
    {
        root.Add(PointCommand.Create(catalog));
    }
}
