using HmfCluster.Cli;
using HmfCluster.Core.Methods;

return await HmfApp.RunAsync(args, MethodCatalog.Standard);
