using System.CommandLine;
using HmfCluster.Core.Methods;

namespace HmfCluster.Cli;

internal static partial class HmfApp
{
    static partial void AddFileCommands(RootCommand root, MethodCatalog catalog)
    {
        root.Add(InitCommand.Create());
        root.Add(PointCommand.Create(catalog));
    }

    static partial void AddReportCommands(RootCommand root, MethodCatalog catalog)
    {
        root.Add(ReportCommand.Create(catalog));
        root.Add(CompareCommand.Create(catalog));
    }
}
