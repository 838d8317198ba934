namespace Swf.Cli.Input;

/// <summary>The samples of one series, in the file's order.</summary>
internal sealed record CountSeries(string Id, List<Sample> Samples);

/// <summary>The contents of an input file.</summary>
internal sealed record CountTable(string[] Types, TimeAxis Axis, bool HasNamedSeries, IEnumerable<CountSeries> Series)
{
    public static CountTable Read(string path, Terminal terminal, bool ago)
    {
        if (path != "-" && !File.Exists(path))
            throw new SwfArgumentException(Directory.Exists(path) ? $"{path} is a folder, not a file" : $"there is no file '{path}'");
        var source = path == "-" ? "standard input" : path;
        using var stream = path == "-" ? terminal.Input() : File.OpenRead(path);
        return new TableReader(source, path == "-" ? "stdin" : Path.GetFileNameWithoutExtension(path), ago).Read(Records.Read(stream, source));
    }
}
