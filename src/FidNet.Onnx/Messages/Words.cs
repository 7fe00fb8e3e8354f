namespace FidNet.Messages;

/// <summary>The word for a choice, in files and on the command line.</summary>
internal static class Words
{
    public static string Of<T>(T choice)
        where T : struct, Enum => choice.ToString().ToLowerInvariant();

    public static T? Parse<T>(string word)
        where T : struct, Enum => Enum.GetValues<T>().Cast<T?>().FirstOrDefault(choice => Of(choice!.Value) == word);
}
