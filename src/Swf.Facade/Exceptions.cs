namespace Swf;

/// <summary>A parameter or a sample makes no sense. The message names the value and the cause.</summary>
public sealed class SwfArgumentException : ArgumentException
{
    /// <summary>Creates the exception.</summary>
    public SwfArgumentException(string message)
        : base(message) { }
}

/// <summary>A sound request is beyond a stated limit of size or accuracy. The message says which, and what to do instead.</summary>
public class SwfLimitException : Exception
{
    /// <summary>Creates the exception.</summary>
    public SwfLimitException(string message)
        : base(message) { }
}

/// <summary>The clock has no exact sampler of the kind asked for. Swf never approximates one instead.</summary>
public sealed class SwfNoExactSamplerException : SwfLimitException
{
    /// <summary>Creates the exception.</summary>
    public SwfNoExactSamplerException(string message)
        : base(message) { }
}
