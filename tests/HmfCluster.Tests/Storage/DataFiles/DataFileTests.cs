using System.Text;
using HmfCluster.Core;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.Files;
using HmfCluster.Sweeps.Grids;
using HmfCluster.Tests.Harness;
using HmfCluster.Tests.Storage.SweepFiles;
using HmfCluster.Tests.Sweeps.Comparison;

namespace HmfCluster.Tests.Storage.DataFiles;

public sealed class DataFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_maps_table_has_the_same_bytes_in_any_culture()
    {
        using var culture = new CommaCulture();
        MapTable.Write(folder.Root, MadeUp.EveryStatus().Alone());
        const string Header =
            "m0,energy,m_qss,m_std,error,energy_drift,status,note,"
            + "state,m_net,m_abs,m_abs_error,m2_abs,temperature,kurtosis";
        var expected = $""""
            {Header}
            0,-0.1,,,,,unphysical,,,,,,,,
            0,0.015,0,0.25,1E-07,0.5,ok,,,,,,,,
            0.1,-0.1,,,,,unphysical,,,,,,,,
            0.1,0.015,0,,,,doubtful,"rough, ""very""",,,,,,,
            0.2,-0.1,,,,,unphysical,,,,,,,,
            0.2,0.015,,,,,unsupported,'=try lo,,,,,,,
            0.3,-0.1,,,,,unphysical,,,,,,,,
            0.3,0.015,,,,,diverged,blew up,,,,,,,
            0.4,-0.1,,,,,unphysical,,,,,,,,
            0.4,0.015,,,,,failed,threw,,,,,,,
            0.5,-0.1,1,,,,ok,,,,,,,,
            0.5,0.015,,,,,unfinished,,,,,,,,
            0.6,-0.1,1,,,,ok,,,,,,,,
            0.6,0.015,1,,,,ok,,,,,,,,

            """";
        Assert.Equal(Encoding.UTF8.GetBytes(expected), File.ReadAllBytes(folder["all.csv"]));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        var path = folder.Write("kept.csv", "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
            {
                stream.Write("half"u8);
                throw new IOException("disk full");
            }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [PythonFact]
    public async Task H5py_and_pandas_read_the_same_maps()
    {
        HmfCluster.Sweeps.MapStack[] maps = [MadeUp.EveryStatus("été 1").Alone(), MadeUp.Disc(3).Alone()];
        Array.ForEach(maps, map => MapTable.Write(folder.Root, map));
        Hdf5File.WriteMaps(folder["maps.h5"], maps);
        var output = await Python(
            """
            f = h5py.File("maps.h5")
            for name, g in f.items():
                table = pd.read_csv(name + ".csv", float_precision="round_trip")
                base = table[g["points/level"][:] == 0] if "points" in g else table
                for column in ["m_qss", "m_std", "error", "energy_drift"]:
                    grid = base.pivot(index="m0", columns="energy", values=column)
                    np.testing.assert_array_equal(g[column], grid)
                assert list(g["m0"]) == list(grid.index) and list(g["energy"]) == list(grid.columns)
                assert list(g["status"].attrs["names"][g["status"][:].ravel()]) == list(base.status)
                damping = json.loads(g.attrs["settings"])["damping"]
                print(g["m_qss"].shape, g.attrs["method"], damping, g.attrs["refine"])
            for column in ["m0", "energy", "m_qss"]:
                table = pd.read_csv("disc.csv", float_precision="round_trip")
                np.testing.assert_array_equal(f["disc/points"][column], table[column])
            print(f["disc/points/level"][:].max())
            """
        );
        Assert.Equal(["(11, 11) lo [0.1] 3", "(7, 2) lo [0.1] 0", "3"], output.Order(StringComparer.Ordinal));
    }

    [PythonFact]
    public async Task H5py_and_pandas_read_a_varied_map_with_its_own_columns()
    {
        var map = MadeUp
            .Map("map", Axis.FromValues(0, 1), Axis.FromValues(0, 1, 2), 0, Method.Create("n-body"))
            .Varying("particles", 10, 20, 30, 40)
            .Solved(
                (count, point) => PointResult.Ok(0.1).With("lifetime", count + (double)(5 * point.M0 + point.Energy))
            );
        MapTable.Write(folder.Root, map);
        Hdf5File.WriteMaps(folder["maps.h5"], [map]);

        var output = await Python(
            """
            g = h5py.File("maps.h5")["map"]
            table = pd.read_csv("map.csv").sort_values(list(g.attrs["axes"]))
            np.testing.assert_array_equal(g["lifetime"][:].ravel(), table.lifetime)
            print(g["lifetime"].shape, g["lifetime"][1, 2, 3], g["particles"][3], "particles" in g.attrs["settings"])
            """
        );

        Assert.Equal(["(2, 3, 4) 47.0 40.0 False"], output);
    }

    [PythonFact]
    public async Task H5py_reads_a_points_series_and_snapshots_with_their_axes()
    {
        var method = Method.Create("vlasov-markers", ("t_max", 20), ("average_from", 10));
        var point = new GridPoint(0.6m, -0.05m);
        PointArchive.Write(folder["point.h5"], method, point, method.Trace(point));
        var output = await Python(
            """
            f = h5py.File("point.h5")
            s = f["snapshots/0"]
            theta, p, density = s["theta"][:], s["p"][:], s["f"][:]
            cell = (theta[1] - theta[0]) * (p[1] - p[0])
            print(f.attrs["m0"], f.attrs["energy"], *f.attrs["window"], end=" ")
            print(f["series/t"][-1], round(f["series/m"][0], 3), s.attrs["t"])
            weights = [1, np.cos(theta)[None, :], p[:, None] ** 2]
            print(*(round((density * weight).sum() * cell, 2) for weight in weights))
            """
        );
        Assert.Equal(["0.6 -0.05 10.0 20.0 20.0 0.6 0.0", "1.0 0.6 0.26"], output);
    }

    [PythonFact]
    public async Task The_manuals_Python_runs()
    {
        Directory.CreateDirectory(folder["results/sweep"]);
        MapTable.Write(folder["results/sweep"], MadeUp.EveryStatus("waterbag").Alone());
        NetCdfFile.Write(folder["results/sweep"], MadeUp.EveryStatus("waterbag").Alone());
        Hdf5File.WriteMaps(folder["results/sweep/maps.h5"], [MadeUp.EveryStatus("waterbag").Alone()]);
        var manual = await File.ReadAllTextAsync(Path.Combine(Programs.Repository, "docs", "reference", "output.md"));
        var example = manual.Split("```python")[1].Split("```")[0];
        var output = await Python(
            example + "print(len(trusted), m.shape, status[1, 1], settings['damping'], float(value))"
        );
        Assert.Equal(["4 (7, 2) doubtful [0.1] 1.0"], output);
    }

    private async Task<string[]> Python(string script)
    {
        folder.Write("check.py", $"import json, h5py, numpy as np, pandas as pd\n{script}");
        var finished = await Programs.Run(
            new(PythonFactAttribute.Python, ["check.py"]) { WorkingDirectory = folder.Root }
        );
        return finished
            .Expect(0)
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }
}
