using Swf.Cli;

return App.Run(args, new Terminal(Console.OpenStandardInput, Console.OpenStandardOutput, () => Console.Error));
