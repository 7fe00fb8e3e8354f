namespace FidNet.Cli;

internal sealed class DecoupleCommand : WindowCommand
{
    private readonly ModelTask task;
    private readonly DirectFlags? direct;

    public DecoupleCommand(Terminal terminal, ModelTask task)
        : base(terminal, Words(task).Name, Words(task).Description, task, Words(task).Outfile) => (this.task, direct) = (task, task == ModelTask.Hnca ? new(this) : null);

    protected override int Run()
    {
        using var input = new Input(InputPath(), Terminal);
        List<string> steps = [];
        var data = direct?.Prepare(input, null, steps) ?? input.Pipe;
        using var decoupler = new Decoupler(task, Models.For(ModelName(), task));
        using var job = decoupler.Plan(data, Processing(input), Terminal.Cancellation);
        return Complete(job, decoupler.Device, input.Paths, steps);
    }

    private static (string Name, string Description, string Outfile) Words(ModelTask task) => task switch
    {
        ModelTask.Hnca => ("hnca", "Remove the CA-CB splitting from an indirect 13C axis, in 3D or 2D.", "fidnet_hnca_decoupled.ft2"),
        ModelTask.Con => ("con_decouple", "Remove the CO-CA splitting from a 13C-detected CON spectrum.", "fidnet_con_decoupled.ft1"),
        ModelTask.CtCp => ("ctcp_decouple", "Remove the splitting from a 13C-detected side-chain spectrum.", "fidnet_ctcp_decoupled.ft1"),
        _ => ("ca_detect", "Turn CA-detected antiphase multiplets into singlets.", "fidnet_ca_detect.ft1"),
    };
}
