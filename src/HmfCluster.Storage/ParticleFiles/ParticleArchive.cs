using HmfCluster.Storage.DataFiles;
using PureHDF;
using PureHDF.Selections;

namespace HmfCluster.Storage.ParticleFiles;

/// <summary>The group <c>particles</c> of an HDF5 file, which hmf or a user has written.</summary>
internal static class ParticleArchive
{
    private const ulong Chunk = 1 << 16;

    /// <summary>The signature stands at 0, or after a user's block of 512 bytes, or 1024, and so on.</summary>
    public static bool IsOne(FileStream file)
    {
        var found = new byte[8];
        for (long place = 0; place + found.Length <= file.Length; place = Math.Max(512, 2 * place))
        {
            RandomAccess.Read(file.SafeFileHandle, found, place);
            if (found is [0x89, .. var rest] && rest.AsSpan().SequenceEqual("HDF\r\n\u001A\n"u8))
                return true;
        }

        return false;
    }

    /// <summary>Hands out θ and p of each particle, without holding them all.</summary>
    public static void Read(string path, Action<double, double> take) => PointArchive.Reading(path, file =>
        {
            if (!file.LinkExists("particles/theta") || !file.LinkExists("particles/p"))
                throw new InputException(
                    $"{path} has no particles/theta and particles/p, as 'hmf point --method n-body --out' writes them"
                );
            if (
                file.Group("particles").Children().FirstOrDefault(one => ParticleColumns.MayBeWeight(one.Name)) is
                { } weight
            )
                throw new InputException(
                    $"{path}: particles/{weight.Name} could be a weight, but all particles weigh the same; "
                        + "give only theta and p, with an entry for each particle"
                );

            var angles = file.Dataset("particles/theta");
            var momenta = file.Dataset("particles/p");
            var count = LengthOf(angles, path);
            if (LengthOf(momenta, path) != count)
                throw new InputException($"{path}: particles/theta and particles/p differ in length");
            for (ulong first = 0; first < count; first += Chunk)
            {
                var length = Math.Min(Chunk, count - first);
                foreach (var (theta, p) in Numbers(angles, first, length).Zip(Numbers(momenta, first, length)))
                    take(theta, p);
            }

            return count;
        });

    /// <summary>A single column or row counts as a list.</summary>
    private static ulong LengthOf(IH5Dataset array, string path) =>
        array.Space.Dimensions is { Length: > 0 } shape && shape.Count(length => length != 1) <= 1
            ? shape.Aggregate((product, length) => product * length)
            : throw new InputException(
                $"{path}: particles/{array.Name} has the shape ({string.Join(", ", array.Space.Dimensions)}), "
                    + $"and must be one list; {SnapshotGuard.Fix}"
            );

    private static IEnumerable<double> Numbers(IH5Dataset array, ulong first, ulong length)
    {
        var shape = array.Space.Dimensions;
        var selection = new HyperslabSelection(
            shape.Length,
            starts: Array.ConvertAll(shape, size => size == 1 ? 0 : first),
            blocks: Array.ConvertAll(shape, size => size == 1 ? 1 : length)
        );
        return (array.Type.Class, array.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, sizeof(float)) => array
                .Read<float[]>(selection)
                .Select(value => (double)value),
            (H5DataTypeClass.FloatingPoint, sizeof(double)) => array.Read<double[]>(selection),
            _ => throw new InputException($"particles/{array.Name} must hold floating-point numbers"),
        };
    }
}
