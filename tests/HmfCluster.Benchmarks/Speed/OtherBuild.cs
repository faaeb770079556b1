using System.Reflection;
using System.Runtime.Loader;
using HmfCluster.Core;

namespace HmfCluster.Benchmarks.Speed;

/// <summary>
/// The methods of another build of hmf, loaded beside this one's and called through their public API.
/// </summary>
internal sealed class OtherBuild
{
    private const string Library = "HmfCluster.Core.dll";

    private readonly Assembly core;

    /// <param name="path">That build's hmf, or the folder that it was built or installed in.</param>
    public OtherBuild(string path)
    {
        var full = Path.GetFullPath(path);
        var folder = Directory.Exists(full) ? full : Path.GetDirectoryName(full)!;
        var library = Directory.EnumerateFiles(folder, Library, SearchOption.AllDirectories).MinBy(file => file.Length)
            ?? throw new FileNotFoundException($"There is no {Library} in {folder}.");
        core = new AssemblyLoadContext(nameof(OtherBuild)).LoadFromAssemblyPath(library);
    }

    public string Version => core.GetName().Version!.ToString(3);

    /// <summary>Of a result of any build.</summary>
    public static bool IsOk(object result) =>
        $"{result.GetType().GetProperty(nameof(PointResult.Status))!.GetValue(result)}" == nameof(PointStatus.Ok);

    /// <summary>Solves a point by one of its methods. A key's value is a double or a string.</summary>
    public Func<GridPoint, object?> Solver(string name, params (string Key, object Value)[] keys)
    {
        var setting = Twin<Setting>();
        var pair = typeof(ValueTuple<,>).MakeGenericType(typeof(string), setting);
        var settings = Array.CreateInstance(pair, keys.Length);
        foreach (var (index, (key, value)) in keys.Index())
        {
            var converted = setting.GetMethod("op_Implicit", [value.GetType()])!.Invoke(null, [value]);
            settings.SetValue(Activator.CreateInstance(pair, key, converted), index);
        }

        var method = Twin<Method>().GetMethod(nameof(Method.Create))!.Invoke(null, [name, settings]);
        var solve = Twin<Method>().GetMethod(nameof(Method.Solve))!;
        return point =>
            solve.Invoke(
                method,
                [Activator.CreateInstance(Twin<GridPoint>(), point.M0, point.Energy), CancellationToken.None]
            );
    }

    private Type Twin<T>() => core.GetType(typeof(T).FullName!, throwOnError: true)!;
}
