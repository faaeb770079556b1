using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Runtime.CompilerServices;

namespace HmfCluster.Cli.Commands;

/// <summary>Adds examples to the end of a command's --help.</summary>
internal static class HelpExamples
{
    private static readonly ConditionalWeakTable<Command, string[]> Examples = [];

    public static T WithExamples<T>(this T command, params string[] examples)
        where T : Command
    {
        Examples.Add(command, examples);
        return command;
    }

    public static void ShowIn(RootCommand root) =>
        root.Options.OfType<HelpOption>().Single().Action = new HelpThenExamples();

    private sealed class HelpThenExamples : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var exitCode = new HelpAction().Invoke(parseResult);
            if (Examples.TryGetValue(parseResult.CommandResult.Command, out var examples))
                parseResult.InvocationConfiguration.Output.WriteLine(
                    string.Join($"{Environment.NewLine}  ", ["Examples:", .. examples])
                );
            return exitCode;
        }
    }
}
