using HmfCluster.Storage.Files;

namespace HmfCluster.Storage.SweepFiles;

/// <summary>The sweep that <c>hmf init</c> writes.</summary>
internal static class StarterSweep
{
    private const string Text = """
        # A sweep: phase diagrams of the HMF model over initial magnetisation m0 and energy per particle.
        # Run it with `hmf run` and this file's name, then open report.html in the folder that it names.
        # Edit it and run it again: finished points are reused.

        [grid]
        # A range, a list such as [0.2, 0.5, 0.9], or one number. The paper's step is 0.005.
        m0     = { from = 0.0,  to = 1.0, step = 0.025 }
        energy = { from = -0.5, to = 0.5, step = 0.025 }

        # Each [[map]] is one diagram. Its name names its files: lo.csv, lo.png, lo.svg.
        [[map]]
        name   = "lo"
        method = "lo"              # the moment theory at leading order
        refine = 2                 # halve the spacing twice along the phase boundary
        # damping    = [0.1]
        # covariance = 0.25

        [[map]]
        name   = "nlo"
        method = "nlo"             # next-to-leading order; see also "pendula" and "lynden-bell"
        # damping = [0.11, 0.036]

        # The Vlasov dynamics itself, which the report compares with each theory above.
        [[map]]
        name   = "waterbag"
        method = "vlasov"          # two solvers, refined until they agree
        family = "waterbag"        # or "gaussian-waterbag", "gaussian", "gaussian-bimodal"
        # A map may have its own m0 and energy.
        m0     = { from = 0.0,  to = 1.0, step = 0.05 }
        # tolerance = 0.01         # how closely they must agree; a point where they never do is doubtful
        # vary = { field = [0, 0.1] }   # the map again for each value of any key

        """;

    /// <exception cref="InputException">Something already has that path.</exception>
    public static void Write(string path)
    {
        if (Path.Exists(path) || string.IsNullOrWhiteSpace(Path.GetFileName(path)))
            throw new InputException(
                $"'{path}' {(Path.Exists(path) ? "already exists" : "is no file name")}; try: hmf init other.toml"
            );
        AtomicFile.Write(path, Text, overwrite: false);
    }
}
