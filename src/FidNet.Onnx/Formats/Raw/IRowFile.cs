using System.Numerics;

namespace FidNet.Formats.Raw;

/// <summary>A spectrometer's file of FIDs, one to a row.</summary>
internal interface IRowFile : IDisposable
{
    string Path { get; }

    /// <summary>The whole rows that it holds.</summary>
    long Rows { get; }

    /// <summary>A FID, in NMRPipe's sense of rotation.</summary>
    Complex[] Read(long row);
}
