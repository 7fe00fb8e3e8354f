using System.Globalization;

namespace FidNet.Messages;

/// <summary>
/// Keeps text from a file as text: no escape sequence or direction mark reaches a terminal or a plot.
/// </summary>
internal static class SafeText
{
    public static string Clean(string text, int longest = 200) =>
        string.Concat(
            text.Take(longest)
                .Select(letter =>
                    char.GetUnicodeCategory(letter)
                        is UnicodeCategory.Control
                            or UnicodeCategory.Format
                            or UnicodeCategory.Surrogate
                            or UnicodeCategory.LineSeparator
                            or UnicodeCategory.ParagraphSeparator
                            or UnicodeCategory.OtherNotAssigned
                        ? '?'
                        : letter
                )
        );
}
