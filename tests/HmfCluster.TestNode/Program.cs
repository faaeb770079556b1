using HmfCluster.Cli;
using HmfCluster.TestNode;

return await HmfApp.RunAsync(args, StandIn.Catalog);
