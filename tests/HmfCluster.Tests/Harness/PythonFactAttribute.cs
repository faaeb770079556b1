namespace HmfCluster.Tests.Harness;

internal sealed class PythonFactAttribute()
    : NeedsFactAttribute(Python is not null, "Python with h5py, pandas and xarray")
{
    public static string Python { get; } = Tools.OnPath("python3", "python").FirstOrDefault(HasModules);

    private static bool HasModules(string python)
    {
        var import = Task.Run(() => Programs.Run(new(python, ["-c", "import h5py, pandas, xarray"])));
        return import.GetAwaiter().GetResult().ExitCode == 0;
    }
}
