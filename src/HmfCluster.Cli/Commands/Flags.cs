using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Net;
using HmfCluster.Actors.Ssh;
using HmfCluster.Actors.Workers;
using HmfCluster.Sweeps.Scheduling;

namespace HmfCluster.Cli.Commands;

/// <summary>The flags of the sweep commands. Each refuses a bad value with a message that says what it takes.</summary>
internal static class Flags
{
    public const int Year = 365 * 24 * 3600;

    private const int MaxThreads = SshHost.MostSlots;

    public static Option<int> Threads(int least) =>
        Whole(
            "--threads",
            "N",
            least,
            MaxThreads,
            Environment.ProcessorCount,
            least == 0 ? "Points to solve at once; 0 only coordinates." : "Points to solve at once."
        );

    public static Option<int> Port(int fallback, string description) =>
        Whole("--port", "P", 0, ushort.MaxValue, fallback, description);

    public static Option<string> Host() =>
        Checked(
            "--host",
            "H",
            "The name or address by which workers reach the seed. Default: this machine's main address.",
            "a host name or an IP address, without a port",
            text => SeedLocation.IsHost(text) ? text : null
        );

    public static Option<IPAddress> Bind() =>
        Checked(
            "--bind",
            "ADDRESS",
            "The address to listen on, where it is not --host: behind NAT, or in a container.",
            "an IP address of this machine, or 0.0.0.0 for all",
            text => IPAddress.TryParse(text, out var address) ? address : null
        );

    public static Option<SeedLocation> Seed() =>
        Checked(
            "--seed",
            "HOST:PORT|DIR",
            "Where the seed is, as it printed; or its output folder, on a shared disk.",
            "HOST:PORT, [IPv6]:PORT, or the seed's output folder",
            SeedLocation.Parse
        );

    public static Option<Part> Part() =>
        Checked(
            "--part",
            "K/N",
            "Solve only the K-th of N shares, as one job of an array; 'hmf merge' joins them.",
            $"K/N, with K from 1 to N and N up to {Sweeps.Scheduling.Part.MostParts}",
            text =>
                Array.ConvertAll(text.Split('/'), Number)
                    is [>= 1 and var number, <= Sweeps.Scheduling.Part.MostParts and var count]
                && number <= count
                    ? new Part(number, count)
                    : null
        );

    public static Option<string> Key() =>
        Path("--key", "FILE", "The cluster key. Default: hmf/cluster.pfx in your configuration folder.");

    public static Option<bool> NoFigures() =>
        new("--no-figures") { Description = "Write only the tables and data files: no figures, and no report.html." };

    public static Option<string> Akka() => Path("--akka", "FILE", "A HOCON file that overrides Akka.NET's settings.");

    public static Option<string> Path(string name, string shown, string description) =>
        Checked(name, shown, description, "a path", text => string.IsNullOrWhiteSpace(text) ? null : text);

    public static Option<string> Text(string name, string shown, string description) =>
        new(name) { HelpName = shown, Description = description };

    /// <summary>One that may be repeated.</summary>
    public static Option<string[]> Texts(string name, string shown, string description) =>
        new(name) { HelpName = shown, Description = description };

    /// <summary>Finite numbers, between commas or any other separator.</summary>
    public static Option<double[]> Numbers(
        string name,
        string shown,
        string description,
        string takes,
        Func<double[], bool> areValid,
        char separator = ','
    )
    {
        double[]? Parse(string text)
        {
            var numbers = Array.ConvertAll(text.ToLowerInvariant().Split(separator), piece =>
                double.TryParse(piece, NumberStyles.Float, CultureInfo.InvariantCulture, out var x) ? x : double.NaN
            );
            return numbers.All(double.IsFinite) && areValid(numbers) ? numbers : null;
        }

        var option = Checked(name, shown, description, takes, Parse);
        option.Arity = ArgumentArity.ExactlyOne;
        return option;
    }

    public static Option<int> Whole(string name, string shown, int min, int max, int fallback, string description) =>
        new(name)
        {
            HelpName = shown,
            Description = description,
            DefaultValueFactory = _ => fallback,
            CustomParser = given =>
                Number(given.Tokens[0].Value) is { } number && number >= min && number <= max
                    ? number
                    : Refuse<int>(given, name, $"a whole number from {min} to {max}"),
        };

    private static Option<T> Checked<T>(
        string name,
        string shown,
        string description,
        string takes,
        Func<string, T?> parse
    )
        where T : class =>
        new(name)
        {
            HelpName = shown,
            Description = description,
            CustomParser = given => parse(given.Tokens[0].Value) ?? Refuse<T>(given, name, takes),
        };

    private static T? Refuse<T>(ArgumentResult given, string name, string takes)
    {
        given.AddError($"{name} must be {takes}, not '{given.Tokens[0].Value}'");
        return default;
    }

    private static int? Number(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;
}
