namespace SeisOnnx;

/// <summary>A file or a setting is at fault. The message names it, the cause and the remedy, and is fit to show to a user.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the exception with a message for the user.</summary>
    public InputException(string message)
        : base(message) { }

    /// <summary>Creates the exception with a message for the user and the fault behind it.</summary>
    public InputException(string message, Exception innerException)
        : base(message, innerException) { }
}
