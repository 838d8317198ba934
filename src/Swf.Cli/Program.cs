using Swf.Cli;

WarmUp.Begin(args);
return App.Run(
    args,
    new Terminal(Console.OpenStandardInput, () => new StandardOutput(), () => Console.Error)
    {
        IsInteractive = () => !Console.IsErrorRedirected,
    }
);
