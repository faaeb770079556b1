using HmfCluster.Core;
using HmfCluster.Core.Methods;

namespace HmfCluster.Storage.Saves;

/// <summary>Which point of which method a save is of.</summary>
/// <param name="Method">Its key.</param>
/// <param name="Point">Where on the map the saved run lies.</param>
internal sealed record SaveKey(string Method, GridPoint Point)
{
    public string FileName => $"{Method}_{GridPoint.Format(Point.M0)}_{GridPoint.Format(Point.Energy)}.save";

    public static SaveKey For(string definition, GridPoint point) => new(MethodDefinition.KeyOf(definition), point);
}

/// <summary>A save's key, the share of its point that is done, and the seconds of computing that this took.</summary>
internal sealed record SaveLabel(SaveKey Key, double Share, double Seconds);

/// <summary>The saves of one method serve another, of whose run they are a smaller share by this factor.</summary>
internal sealed record SaveTransfer(string From, string To, double Factor);
