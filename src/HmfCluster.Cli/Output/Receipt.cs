using System.IO.Hashing;
using System.Text;
using HmfCluster.Core;
using HmfCluster.Reports.Html;
using HmfCluster.Storage.Checkpoints;
using HmfCluster.Storage.Files;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Sweeps;

namespace HmfCluster.Cli.Output;

/// <summary>
/// A hidden file with one hash of a sweep's output, and of all that made it. While that hash holds, writing the output
/// again would change nothing.
/// </summary>
internal sealed class Receipt(string folder, Sweep sweep, Checkpoint checkpoint, bool hasFigures)
{
    /// <summary>One type of each project that has a say in the output.</summary>
    private static readonly Type[] Makers =
    [
        typeof(Method),
        typeof(Sweep),
        typeof(Checkpoint),
        typeof(HtmlReport),
        typeof(Receipt),
    ];

    private readonly string path = Path.Combine(folder, ".receipt");

    public bool Holds()
    {
        try
        {
            return File.Exists(path) && File.ReadAllText(path) == Hash();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>Call it only when all the output has been written.</summary>
    public void Write()
    {
        try
        {
            AtomicFile.Write(path, Hash());
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The next run then writes the output again.
        }
    }

    private string Hash()
    {
        var hash = new XxHash128();
        void Add(string text) => hash.Append(Encoding.UTF8.GetBytes($"{text}\n"));

        foreach (var maker in Makers)
            Add($"{maker.Module.ModuleVersionId}");
        Add(ResultFolder.NameOf(folder));
        Add($"{hasFigures}");
        Add(checkpoint.Tally);

        // The resolved sweep stands for the maps, as each run writes it first.
        string[] names =
        [
            Path.GetFileName(ResolvedSweep.PathIn(folder)),
            .. OutputFiles.Names(folder, [.. sweep.FirstSlices.Select(map => map.Name)]),
            .. OutputFiles.Figures(folder, ResultFolder.Theory, startingWith: ""),
        ];
        foreach (var name in names.Order(StringComparer.Ordinal).Where(name => File.Exists(Path.Combine(folder, name))))
        {
            using var file = File.OpenRead(Path.Combine(folder, name));
            Add(name);
            hash.Append(file);
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }
}
