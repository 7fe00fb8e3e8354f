namespace FidNet.Models;

/// <summary>What a run must know of a method. The defaults suit one that takes any FIDs as they are.</summary>
internal record ModelDesign
{
    /// <summary>Whether measured points are put back afterwards, and an empty FID stays empty.</summary>
    public virtual bool DefersToTheData => true;

    /// <summary>Whether it shrinks peaks by the noise that it is told, which must not be overstated.</summary>
    public virtual bool ShrinksByNoise => false;

    /// <summary>Whether it works in Hz, and so needs a true sweep width.</summary>
    public virtual bool NeedsSweepWidth => false;

    /// <summary>FIDs at a window's ends that only inform the rest. With any, it takes any width.</summary>
    public int Overlap { get; init; }

    /// <summary>The points along each axis of its error bounds for a grid; none if it gives no bounds.</summary>
    public virtual int[] BoundLengths(int[] sizes) => [];

    /// <summary>Whether it can give the true heights of weak peaks, and lead the planes of a series.</summary>
    public virtual bool GivesTrueHeights => false;

    /// <summary>Whether its windows are so large that threads should share a few, and not take one each.</summary>
    public virtual bool SharesWindows => false;

    /// <summary>The most axes that its FIDs may have.</summary>
    public virtual int MostAxes => 2;

    /// <summary>Whether a network fills its gaps, having learnt schedules that start at time zero and end in time.</summary>
    public virtual bool LearnsSchedules => true;

    public virtual FidForm FormOf(SamplingSchedule schedule) => new(schedule);

    public virtual bool HasBounds(int[] sizes, bool isExtended) => BoundLengths(sizes).Length > 0;

    /// <summary>Whether it can only lengthen FIDs, and fill no gap.</summary>
    public virtual bool OnlyExtends => false;

    /// <summary>The most complex points that a FID may have.</summary>
    public virtual int LongestFid(ModelInfo info) => int.MaxValue;
}

/// <summary>How the runtime feeds an ONNX graph. docs/model-format.md gives each design's inputs and outputs.</summary>
internal abstract record GraphDesign : ModelDesign
{
    /// <summary>Its word in the metadata, under which <see cref="ModelMetadata"/> registers it.</summary>
    public abstract string Name { get; }

    /// <summary>The first model format that has it. A file names that one, so that older releases can run it.</summary>
    public virtual int Format => 1;

    /// <summary>Its own metadata.</summary>
    public virtual IEnumerable<(string Key, IEnumerable<double> Values)> Settings => [];

    /// <summary>Whether the graph does all the work, so that CPU threads cannot help a GPU.</summary>
    public virtual bool IsAllGraph => false;

    /// <summary>Whether a run is one call of the graph, which the threads must then share.</summary>
    public virtual bool IsOneCall => false;

    /// <summary>Whether the rest of a model's metadata agrees with it.</summary>
    public abstract bool Suits(ModelInfo info);

    public abstract WindowWorker CreateWorker(OnnxModel model, WindowTask task, int batch);
}
