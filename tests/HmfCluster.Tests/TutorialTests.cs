using System.Globalization;
using System.Text.RegularExpressions;
using HmfCluster.Tests.Harness;

namespace HmfCluster.Tests;

/// <summary>Follows a page of the manual from top to bottom, in an empty folder.</summary>
[Trait("Category", "Slow")]
public sealed class TutorialTests : IDisposable
{
    private const string DefaultPort = "4630";

    private readonly ScratchFolder folder = new();
    private readonly string port = TestCluster.FreePort().ToString(CultureInfo.InvariantCulture);
    private RunningProgram seed;
    private string printed = "";
    private string logged = "";

    public void Dispose()
    {
        seed?.Dispose();
        folder.Dispose();
    }

    [PythonFact]
    public async Task The_tutorials_commands_print_what_it_shows_and_write_the_files_that_it_names() =>
        Assert.NotEmpty(await FollowPage("start/tutorial.md"));

    [Theory]
    [InlineData("guides/resuming.md", "## What is reused")]
    [InlineData("guides/transitions.md", "## The kinds")]
    [InlineData("guides/trust.md", "## Is it a column with an error?")]
    public Task A_guides_commands_print_what_it_shows_and_write_the_files_that_it_names(string page, string until) =>
        FollowPage(page, until);

    /// <summary>Gives the files that the page names.</summary>
    private async Task<List<string>> FollowPage(string name, string until = null)
    {
        var page = File.ReadAllText(Path.Combine(Programs.Repository, "docs", name)).ReplaceLineEndings("\n");
        page = until is null ? page : page[..page.IndexOf(until, StringComparison.Ordinal)];

        foreach (
            Match block in Regex.Matches(
                page,
                @"^```(\w+)\n(.*?)\n```$",
                RegexOptions.Multiline | RegexOptions.Singleline
            )
        )
            await Follow(language: block.Groups[1].Value, text: block.Groups[2].Value);

        var named = Regex
            .Matches(page, @"`(\w+/[\w/-]+\.(png|csv|html|h5))`")
            .Select(file => file.Groups[1].Value)
            .ToList();
        Assert.Contains("```text", page);
        Assert.All(named, file => Assert.True(File.Exists(folder[file]), file));
        return named;
    }

    private async Task Follow(string language, string text)
    {
        switch (language)
        {
            case "toml":
                // Its first line is a comment with its name.
                folder.Write(text.Split('\n')[0].TrimStart('#', ' '), text);
                break;
            case "sh":
                foreach (var command in text.Split('\n'))
                    await Run(command.Replace(DefaultPort, port, StringComparison.Ordinal).Split(' '));
                break;
            case "python":
                var python = await Programs.Run(
                    new(PythonFactAttribute.Python, ["-c", text]) { WorkingDirectory = folder.Root }
                );
                printed = python.Expect(0).Output;
                break;
            case "text":
                // A line of the log is shown with an ellipsis in place of its time.
                Assert.All(text.Split('\n'), line =>
                    Assert.Matches(PatternOf(line), line.StartsWith('…') ? logged : printed)
                );
                break;
            default:
                Assert.Equal("math", language);
                break;
        }
    }

    private async Task Run(string[] command)
    {
        Assert.Equal("hmf", command[0]);
        if (command[1] == "seed")
        {
            seed = new(Programs.StartInfo(folder, "hmf.dll", command[1..]));
            return;
        }

        var run = (await Programs.Hmf(folder, command[1..])).Expect(0);
        printed = run.Output;
        logged = run.Log;
        if (command[1] == "worker")
            await seed.Exits(0);
    }

    /// <summary>The page leaves out digits and words, and puts an ellipsis in their place.</summary>
    private static string PatternOf(string line) =>
        "(?m)^" + Regex.Escape(line).Replace("…", ".*", StringComparison.Ordinal) + @"\r?$";
}
