using FidNet.Messages;

namespace FidNet;

/// <summary>A fault in a file, schedule, model or argument. The message names the cause and the remedy.</summary>
public class InputException : Exception
{
    /// <summary>Creates the exception with a message meant for the end user.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException) { }

    /// <summary>Creates one whose numbers read the same in every locale.</summary>
    internal static InputException Of(InvariantText message) => new(Invariant(message));
}

/// <summary>The device asked for, or ONNX Runtime's native library, is missing or does not work.</summary>
public sealed class DeviceException : InputException
{
    /// <summary>Creates the exception with a message meant for the end user.</summary>
    public DeviceException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
