using FidNet.Messages;

namespace FidNet.Export.Keras;

/// <summary>One of the eight networks that FID-Net's authors released.</summary>
internal sealed record PublishedNetwork(ModelTask Task, string FileName, string Md5, int Filters, int WindowLength)
{
    private static readonly int[] ShortCycle = [1, 2, 4, 6, 8, 10, 12, 14, 16, 20, 24, 28, 32];
    private static readonly int[] LongCycle = [.. ShortCycle, 40, 48, 56, 64];

    public static IReadOnlyList<PublishedNetwork> All { get; } =
    [
        new(ModelTask.Nus, "fidnet_recon.h5", "c29c79e1e5a012a8c27a995025743f28", Filters: 64, WindowLength: 512),
        new(
            ModelTask.Hnca,
            "fidnet_3dca_decouple.h5",
            "81827494c797bfc8062d3f5790863c17",
            Filters: 32,
            WindowLength: 512
        ),
        new(ModelTask.Con, "jcoup_2dcon.h5", "ba1e3699a7cd7d48a682912c1497c7be", Filters: 64, WindowLength: 1024),
        new(ModelTask.CtCp, "jcoup_2dctcp.h5", "7f181904769939dc1f05e5ef58a3f1d6", Filters: 64, WindowLength: 1024),
        new(ModelTask.Ca, "jcoup_2dcadet.h5", "40f28f58cd0a714c88a56a3426b7dd7d", Filters: 64, WindowLength: 1024),
        new(
            ModelTask.Methyl13C,
            "fidnet_13c_methyl.h5",
            "8dd99bed02a90561878c147d4819b3b5",
            Filters: 64,
            WindowLength: 1024
        ),
        new(
            ModelTask.Methyl1H,
            "fidnet_1h_methyl.h5",
            "a95b14795bbd9ef05604d6677f99362e",
            Filters: 64,
            WindowLength: 512
        ),
        new(
            ModelTask.Aromatic,
            "Aromatic_weights.h5",
            "e403c9f2f97e80d0a9ce82c6483215a1",
            Filters: 20,
            WindowLength: 0
        ),
    ];

    public int[] Dilations =>
        [.. Enumerable.Repeat(WindowLength == 512 ? ShortCycle : LongCycle, 3).SelectMany(cycle => cycle)];

    public static PublishedNetwork For(ModelTask task) =>
        All.FirstOrDefault(network => network.Task == task)
        ?? throw new InputException(
            $"No FID-Net was published for {Words.Of(task)}. Use nus, hnca, con, ctcp, ca, methyl13c, methyl1h or aromatic."
        );

    /// <summary>Each convolution's input and output channels, for a network of some width.</summary>
    public (int Inputs, int Outputs)[] Shapes(int filters) =>
        [
            .. Dilations.SelectMany(
                (_, unit) =>
                    new[]
                    {
                        (unit == 0 ? 1 : 2 * filters, filters),
                        (unit == 0 ? 1 : 2 * filters, filters),
                        (filters, 2 * filters),
                    }
            ),
            (2 * filters, filters),
            (filters, 1),
        ];
}
