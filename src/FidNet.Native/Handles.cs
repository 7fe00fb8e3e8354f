using System.Collections.Concurrent;

namespace FidNet.Native;

/// <summary>
/// The models and results that a host holds. Handles are serial numbers, so a stale one is an error and not a crash.
/// </summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<nint, object> Held = [];
    private static long last;

    public static nint Add(object value)
    {
        var handle = (nint)Interlocked.Increment(ref last);
        Held[handle] = value;
        return handle;
    }

    public static T Model<T>(nint handle)
        where T : class =>
        Held.GetValueOrDefault(handle) as T
        ?? throw new InputException("The model is not open, or was opened for another task. Call fidnet_open first.");

    public static Outcome Result(nint handle) =>
        Held.GetValueOrDefault(handle) as Outcome
        ?? throw new InputException("The result is NULL, or has been freed. Pass one that a run gave.");

    /// <summary>Forgets a handle, if it is of a type.</summary>
    public static T? Remove<T>(nint handle)
        where T : class =>
        Held.GetValueOrDefault(handle) is T && Held.TryRemove(handle, out var value) ? (T)value : null;
}
