using Swf.Cli;

WarmUp.Begin();
return App.Run(args, new Terminal(Console.OpenStandardInput, Console.OpenStandardOutput, () => Console.Error) { IsInteractive = () => !Console.IsErrorRedirected });
