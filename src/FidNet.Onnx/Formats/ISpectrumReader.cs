namespace FidNet.Formats;

/// <summary>An input in one format, whose description has been read and checked.</summary>
internal interface ISpectrumReader : IDisposable
{
    /// <summary>The axes as stored.</summary>
    NmrAxis[] Axes { get; }

    /// <summary>The files that are read, which no output may replace.</summary>
    string[] Files { get; }

    /// <summary>
    /// The data, valid until this is disposed. Signs can follow the increment, so NUS folders need their schedule.
    /// </summary>
    NmrData Read(SamplingSchedule? schedule);
}
