namespace FidNet.Models;

/// <summary>The families of task.</summary>
internal static class ModelTasks
{
    public static bool IsReconstruction(this ModelTask task) => task is ModelTask.Nus or ModelTask.Nus3D;

    public static bool WorksOnDirectAxis(this ModelTask task) =>
        task is ModelTask.Con or ModelTask.CtCp or ModelTask.Ca or ModelTask.Methyl1H;

    public static bool IsMethyl(this ModelTask task) => task is ModelTask.Methyl13C or ModelTask.Methyl1H;
}
