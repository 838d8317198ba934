using Swf.Cli;
using Swf.Cli.Files;

var terminal = new Terminal(Console.OpenStandardInput, () => new StandardOutput(), () => Console.Error);
return App.Run(args, terminal with { IsInteractive = () => !Console.IsErrorRedirected });
