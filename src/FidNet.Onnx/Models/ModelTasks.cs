namespace FidNet.Models;

/// <summary>The families of task.</summary>
internal static class ModelTasks
{
    public static bool IsReconstruction(this ModelTask task) => task is ModelTask.Nus or ModelTask.Nus3D;

    public static bool WorksOnDirectAxis(this ModelTask task) =>
        task is ModelTask.Con or ModelTask.CtCp or ModelTask.Ca;
}
