using System.Globalization;
using System.Text.Json;
using Swf.Tests.Mutation;

// The three steps of `run`. Times are the processor's, so a busy machine changes no verdict.
static double Now() => Environment.CpuUsage.TotalTime.TotalSeconds;

var output = Console.Out;
Console.SetOut(TextWriter.Null);
switch (args)
{
    case ["keep", var from, var to, .. var ids]:
        Thinning.Keep([.. ids.Select(id => int.Parse(id, CultureInfo.InvariantCulture))], from, to);
        break;
    case ["cover"]:
        foreach (var name in Suite.Names)
        {
            var (start, passed) = (Now(), Suite.Passes(name));
            output.WriteLine(JsonSerializer.Serialize(new { name, passed, seconds = Now() - start, reached = Switch.Take() }));
        }
        break;
    case ["try"]:
        // Each line of input is a time limit and a test. The last line of output is the test that failed, hung or crashed.
        var deadline = double.PositiveInfinity;
        new Thread(() =>
        {
            while (Now() < Volatile.Read(ref deadline))
                Thread.Sleep(200);
            Environment.Exit(124);
        })
        { IsBackground = true }.Start();
        while (Console.ReadLine()?.Split(' ', 2) is [var limit, var name])
        {
            output.WriteLine(name);
            Volatile.Write(ref deadline, Now() + double.Parse(limit, CultureInfo.InvariantCulture));
            if (!Suite.Passes(name))
                return 1;
        }
        break;
    default:
        return 2;
}
return 0;
