using System.CommandLine;
using System.Text;
using Swf.Cli.Commands;

namespace Swf.Cli;

/// <summary>Parses the arguments, runs one command, and turns its failure into a message and an exit code.</summary>
internal static class App
{
    public const int BadInput = 2,
        BeyondLimit = 3;

    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand(
            """
            Shares that drift through time as a Wright-Fisher diffusion on a random clock, seen through counts.

            Try:  swf smooth samples/horse-asip.csv --time-scale 25000 --clock "gamma(1,1)"
            Exit codes: 0 success, 2 bad input or usage, 3 beyond a limit of size or accuracy.
            """
        );
        Command[] commands =
        [
            .. InferenceCommands.All(terminal),
            .. FitCommands.All(terminal),
            ReportCommand.Create(terminal),
            .. SimulationCommands.All(terminal),
            .. TheoryCommands.All(terminal),
        ];
        foreach (var command in commands)
            root.Subcommands.Add(command);

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command;
            terminal.Fail(
                $"{string.Join(' ', parsed.Errors.Select(e => e.Message))} See 'swf {(command == root ? "" : command.Name + " ")}--help'."
            );
            return BadInput;
        }

        try
        {
            using var output = new StreamWriter(terminal.Output(), new UTF8Encoding(false), leaveOpen: true);
            return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, Output = output });
        }
        catch (IOException problem) when (problem.HResult == StandardOutput.BrokenPipe)
        {
            // The reader has all it wants, as `head` has.
            return 0;
        }
        catch (Exception problem) when (ExitCode(problem) is { } code)
        {
            terminal.Fail(problem.Message);
            return code;
        }
    }

    /// <summary>The exit code of a failure that is not a fault of the program.</summary>
    public static int? ExitCode(Exception problem) =>
        problem switch
        {
            SwfLimitException => BeyondLimit,
            SwfArgumentException or IOException or UnauthorizedAccessException => BadInput,
            _ => null,
        };
}
