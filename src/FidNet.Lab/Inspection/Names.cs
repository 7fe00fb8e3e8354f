using FidNet.Files;
using FidNet.Formats.Sparky;
using FidNet.Messages;

namespace FidNet.Lab.Inspection;

/// <summary>The runtime's rules for words and file names, for a program that prints them.</summary>
public static class Names
{
    /// <summary>The pattern of files that are not yet whole.</summary>
    public const string Temporaries = AtomicFile.Temporaries;

    /// <summary>Text with no escape sequence or direction mark.</summary>
    public static string Clean(string text, int longest = int.MaxValue) => SafeText.Clean(text, longest);

    /// <summary>The word for a choice.</summary>
    public static string Of<T>(T choice)
        where T : struct, Enum => Words.Of(choice);

    /// <summary>Whether a path is a named pipe.</summary>
    public static bool IsPipe(string path) => SpecialFile.IsPipe(path);

    public static string Checksum(string path) => Checksums.OfFile(path);

    public static bool IsSparky(string path) => UcsfWriter.IsFor(path);
}
