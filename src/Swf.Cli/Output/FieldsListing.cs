using Swf.Reports;

namespace Swf.Cli.Output;

/// <summary>A result of one row, of numbers and words.</summary>
internal sealed class FieldsListing(Field[] fields) : IListing
{
    public Table Csv => new([.. fields.Select(f => f.Name)], [[.. fields.Select(f => f.Value as string ?? Text.Number((double)f.Value!))]]);

    public IEnumerable<Field> Json => fields;
}
