using FidNet.Cli.Flags;

namespace FidNet.Cli.Commands;

internal sealed class DecoupleCommand : WindowCommand
{
    private readonly ModelTask task;
    private readonly DirectFlags? direct;

    public DecoupleCommand(Terminal terminal, ModelTask task)
        : base(terminal, Wording(task).Name, Wording(task).Description, task, Wording(task).Outfile)
    {
        this.task = task;
        direct = task == ModelTask.Hnca ? new DirectFlags(this) : null;
    }

    protected override int Mend()
    {
        using var experiment = Input.Open();
        var options = Processing();
        var finisher = direct is null ? new Finisher() : Preparing(direct);
        if (direct is null && experiment.IsRaw)
        {
            // The phases given are the direct axis's, and preparing raw data applies them.
            finisher = finisher with { DirectPhase = options.Phases.ElementAtOrDefault(0) };
            options = options with { Phases = [] };
        }

        var coupled = experiment.Prepare(task, finisher);
        using var decoupler = new Decoupler(task, Model());
        var plan = decoupler.Plan(coupled, options, Terminal.Cancellation);
        return Complete(experiment, coupled, plan, decoupler.Device, Results.For(plan, coupled.Axes.Count));
    }

    private static (string Name, string Description, string Outfile) Wording(ModelTask task) =>
        task switch
        {
            ModelTask.Hnca => (
                "hnca",
                "Remove the CA-CB splitting from an indirect 13C axis, in 3D or 2D.",
                "fidnet_hnca_decoupled.ft2"
            ),
            ModelTask.Con => (
                "con_decouple",
                "Remove the CO-CA splitting from a 13C-detected CON spectrum.",
                "fidnet_con_decoupled.ft1"
            ),
            ModelTask.CtCp => (
                "ctcp_decouple",
                "Remove the splitting from a 13C-detected side-chain spectrum.",
                "fidnet_ctcp_decoupled.ft1"
            ),
            _ => ("ca_detect", "Turn CA-detected antiphase multiplets into singlets.", "fidnet_ca_detect.ft1"),
        };
}
