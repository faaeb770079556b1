using HmfCluster.Core;

namespace HmfCluster.Sweeps.Scheduling;

/// <summary>A result with its key.</summary>
internal readonly record struct SolvedPoint(Method Method, GridPoint Point, PointResult Result);
