using System.Diagnostics;
using HmfCluster.Cli;
using HmfCluster.TestNode;

var exitCode = await HmfApp.RunAsync(args, StandIn.Catalog);

// For benchmarks, which would disturb a node by watching it.
if (Environment.GetEnvironmentVariable("PRINT_PEAK_MEMORY") is not null)
    Console.WriteLine(Process.GetCurrentProcess().PeakWorkingSet64);
if (Environment.GetEnvironmentVariable("PRINT_GEN0_BUDGET") is not null)
    Console.WriteLine(GC.GetConfigurationVariables()["GCGen0MaxBudget"]);
return exitCode;
