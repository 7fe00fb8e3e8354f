using FidNet.Messages;

namespace FidNet;

/// <summary>Whether a notice casts doubt on a result.</summary>
public enum Severity
{
    /// <summary>It does not: it is expected of such an experiment, or was accepted.</summary>
    Note,

    /// <summary>The result may be wrong.</summary>
    Warning,
}

/// <summary>Something that the user should be told of a result. docs/warnings.md explains each code.</summary>
public sealed record Notice
{
    private readonly NoticeKind kind;

    internal Notice(NoticeKind kind, string? axis, Sentence sentence)
    {
        this.kind = kind;
        Axis = axis;
        Sentence = sentence;
    }

    /// <summary>Every code that this release can give.</summary>
    public static IReadOnlyList<string> Codes { get; } = [.. NoticeKind.All.Select(kind => kind.Code)];

    /// <summary>What it is about, such as <c>axis-mirrored</c>. A code never changes, though a sentence may.</summary>
    public string Code => kind.Code;

    /// <summary>Whether it is a warning.</summary>
    public Severity Severity { get; internal init; } = Severity.Warning;

    /// <summary>The axis that it is about, as <c>direct</c>, <c>F1</c>, <c>F3</c> or <c>F4</c>; or null.</summary>
    public string? Axis { get; }

    /// <summary>The setting that settles it. Where nothing can be corrected, that is to accept it.</summary>
    public Remedy Remedy =>
        Sentence.Remedies.FirstOrDefault(remedy => remedy.Setting == kind.Setting) ?? new Remedy(Setting.Accept, Code);

    /// <summary>The sentence, with this library's names for settings.</summary>
    public string Message => Describe(Wording.DotNet);

    internal Sentence Sentence { get; init; }

    /// <summary>The sentence, with a host's names for settings.</summary>
    public string Describe(Wording wording) => Sentence.In(wording);

    /// <summary>All of it as text, as a report has it: code, severity, axis, message, setting and value.</summary>
    public IReadOnlyList<KeyValuePair<string, string?>> Fields(Wording wording) =>
        [
            new("code", Code),
            new("severity", Words.Of(Severity)),
            new("axis", Axis),
            new("message", Describe(wording)),
            new("setting", Words.Hyphenated(Remedy.Setting)),
            new("value", Remedy.Value),
        ];

    /// <summary>The code and the sentence.</summary>
    public override string ToString() => $"{Message} [{Code}]";

    internal static IReadOnlyList<string> Warnings(IEnumerable<Notice> notices, Wording? wording = null) =>
        [
            .. notices
                .Where(notice => notice.Severity == Severity.Warning)
                .Select(notice => notice.Describe(wording ?? Wording.DotNet)),
        ];

    internal Notice AsNote() => this with { Severity = Severity.Note };

    internal bool Is(NoticeKind other) => kind == other;
}
