// Run it after `dotnet build -c Release`, with: dotnet fsi docs/reference/library.fsx
#I "../../src/HmfCluster.Cli/bin/Release/net10.0"
#r "MathNet.Numerics.dll"
#r "HmfCluster.Core.dll"

open HmfCluster.Core

let gaussian = Method.Create("vlasov", struct ("family", Setting.op_Implicit "gaussian"))

[ -0.4m; -0.15m; 0.1m ]
|> List.map (fun energy -> GridPoint(0.7m, energy))
|> List.filter gaussian.IsPhysical
|> List.iter (fun point ->
    let result = gaussian.Solve point
    printfn "%O %.3f %O" point result.MQss.Value result.State.Value)
