using System.Globalization;
using System.Text.RegularExpressions;
using HmfCluster.Actors.Events;
using HmfCluster.Cli;
using HmfCluster.Core;
using HmfCluster.Core.Methods;
using HmfCluster.Storage.DataFiles;
using HmfCluster.Storage.SweepFiles;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests;

/// <summary>Holds the manual's tables and links to the product.</summary>
public class ManualTests
{
    private static readonly string Docs = Path.Combine(Programs.Repository, "docs");

    private static readonly string[] Pages =
    [
        Path.Combine(Programs.Repository, "README.md"),
        .. Directory.GetFiles(Docs, "*.md", SearchOption.AllDirectories),
    ];

    private static IEnumerable<MethodKey> Keys => Method.Available.Values.SelectMany(keys => keys);

    [Fact]
    public void The_table_of_keys_has_each_key_once_and_no_other() =>
        Assert.Equal(
            Keys.Select(key => key.Name).Union(MethodReader.MapKeys).Order(),
            Rows("keys.md", "Key").SelectMany(row => Names(row[0])).Order()
        );

    [Fact]
    public void The_table_of_keys_has_the_default_of_each_number_and_flag()
    {
        var shown = Rows("keys.md", "Key").ToDictionary(row => Names(row[0]).Single(), row => row[2].Replace(",", ""));
        var plain = Keys.Where(key => key.Default is Setting.Number or Setting.Flag);

        Assert.All(plain, key =>
            Assert.Matches($@"(?<![\d.]){Regex.Escape($"{key.Default}")}(?!\.?\d)", shown[key.Name])
        );
    }

    [Fact]
    public void The_table_of_columns_has_each_column_once_and_no_other()
    {
        string[] everything = [.. MethodCatalog.Standard.Measurements.Select(one => one.Name)];
        Method[] methods =
        [
            .. Method.Available.Keys.Select(name => Method.Create(name)),
            Method.Create("n-body", ("coupling_2", 0.5), ("drive", 0.1), ("measure", everything)),
        ];
        var columns = methods.SelectMany(method => Dataset.FromResults(method.Layout, default, null).Header);

        Assert.Equal(columns.Distinct().Order(), Rows("columns.md", "Column").SelectMany(row => Names(row[0])).Order());
    }

    [Fact]
    public void The_table_of_flags_has_each_flag_of_each_command_and_no_other()
    {
        var commands = HmfApp.Commands(MethodCatalog.Standard);
        var real =
            from command in commands
            from flag in command.Options
            where !flag.Hidden
            select $"{command.Name} {flag.Name}";
        var listed =
            from row in Rows("flags.md", "Flag")
            from flag in Names(row[0])
            from command in Names(row[1])
            select $"{command} {flag}";

        Assert.Equal(real.Order(), listed.Distinct().Order());
        Assert.Equal(
            commands.Select(command => command.Name).Order(),
            Rows("flags.md", "Command").Select(row => row[0].Trim('`').Split(' ')[1]).Order()
        );
    }

    [Fact]
    public void The_table_of_events_has_each_event() =>
        Assert.All(Enum.GetValues<Event>(), e => Assert.Contains($"`{e.Name()}`", Reference("log.md")));

    [Fact]
    public void Every_link_of_the_manual_leads_to_a_file_and_a_heading_that_exist()
    {
        var broken =
            from page in Pages
            from link in Regex.Matches(File.ReadAllText(page), """(?:\]\(|src=")(?!http)([^)"#]*)#?([^)"]*)""")
            let file = link.Groups[1].Value
            let anchor = link.Groups[2].Value
            let target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page), file)
            where !Path.Exists(target) || (anchor != "" && !Anchors(target).Contains(anchor))
            select $"{Path.GetFileName(page)}: {file}#{anchor}";

        Assert.Empty(broken);
    }

    [Fact]
    public void The_manual_names_every_sweep_in_config()
    {
        var manual = string.Concat(Pages.Select(File.ReadAllText));
        var sweeps = Directory.GetFiles(Path.Combine(Programs.Repository, "config"), "*.toml");

        Assert.All(sweeps, sweep =>
            Assert.Matches($@"(config/|results/|`){Path.GetFileNameWithoutExtension(sweep)}\b", manual)
        );
    }

    private static string Reference(string page) =>
        File.ReadAllText(Path.Combine(Docs, "reference", page)).ReplaceLineEndings("\n");

    /// <summary>The cells of the page's first table that begins with this heading.</summary>
    private static IEnumerable<string[]> Rows(string page, string heading) =>
        Reference(page)
            .Split('\n')
            .SkipWhile(line => !line.StartsWith($"| {heading} |", StringComparison.Ordinal))
            .TakeWhile(line => line.StartsWith('|'))
            .Skip(2)
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries)[1..]);

    /// <summary>The first word of each piece of code.</summary>
    private static IEnumerable<string> Names(string cell) =>
        Regex.Matches(cell, "`([^` ]+)[^`]*`").Select(match => match.Groups[1].Value);

    /// <summary>As GitHub makes them from headings.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(line => line.TrimStart('#', ' ').ToLower(CultureInfo.InvariantCulture))
            .Select(heading => Regex.Replace(heading, @"[^\w\- ]", "").Replace(' ', '-'));
}
