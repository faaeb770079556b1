using System.Security.Cryptography;
using System.Text;
using HmfCluster.Core;

namespace HmfCluster.Storage.Saves;

/// <summary>Which point of which method a save is of.</summary>
/// <param name="Method">A hash of the definition, which may be too long for a file's name.</param>
/// <param name="Point">Where on the map the saved run lies.</param>
internal sealed record SaveKey(string Method, GridPoint Point)
{
    public const int HashLength = 32;

    public string FileName => $"{Method}_{GridPoint.Format(Point.M0)}_{GridPoint.Format(Point.Energy)}.save";

    public static SaveKey Of(string definition, GridPoint point) => new(HashOf(definition), point);

    public static string HashOf(string definition) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(definition)))[..HashLength];
}

/// <summary>A save's key, the share of its point that is done, and the seconds of computing that this took.</summary>
internal sealed record SaveLabel(SaveKey Key, double Share, double Seconds);

/// <summary>The saves of one method serve another, of whose run they are a smaller share by this factor.</summary>
internal sealed record SaveTransfer(string From, string To, double Factor);
