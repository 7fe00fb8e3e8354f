using System.CommandLine;
using FidNet;
using FidNet.Export;
using FidNet.Export.Keras;
using FidNet.Files;
using FidNet.Train;
using FidNet.Train.Backends;
using FidNet.Train.Recipes;

var name = new Argument<string>("recipe")
{
    Description =
        $"{string.Join(", ", BundledModels.Names)}; " + "or fidnet-nus or fidnet-hnca for the 2021 paper's own.",
};
var outfile = new Option<string>("--outfile") { Description = "The ONNX model to write.", Required = true };
var checkpoint = new Option<string?>("--checkpoint")
{
    Description = "Where to save progress, and resume from. By default checkpoints/RECIPE.checkpoint.",
};
var initial = new Option<string?>("--initial")
{
    Description = "Start from the weights of this ONNX model, which the same network made.",
};
var seed = new Option<int>("--seed") { DefaultValueFactory = _ => 1 };
var steps = new Option<int?>("--steps") { Description = "By default, the recipe's own." };
var until = new Option<int?>("--until") { Description = "Stop at this step, and export the weights so far." };
var threads = new Option<int>("--threads") { DefaultValueFactory = _ => 1 };
var filters = new Option<int?>("--filters")
{
    Description = "For fidnet-*: the width F. By default the published one.",
};
var graph = new Option<GraphKind>("--graph") { Description = "For fidnet-*: the graph to export." };
var schedule = new Option<string?>("--sampling-schedule") { Description = "For lstm: the schedule to train for." };
var grid = new Option<int>("--max-points")
{
    Description = "For lstm: that schedule's grid.",
    DefaultValueFactory = _ => 256,
};
var root = new RootCommand("Trains a network on synthetic signals, on CUDA if libtorch has it, and exports it to ONNX.")
{
    name,
    outfile,
    checkpoint,
    initial,
    seed,
    steps,
    until,
    threads,
    filters,
    graph,
    schedule,
    grid,
};
root.SetAction(call =>
{
    try
    {
        Train(call);
        return 0;
    }
    catch (InputException error)
    {
        Console.Error.WriteLine($"error: {error.Message}");
        return 2;
    }
});
return root.Parse(args).Invoke();

void Train(ParseResult call)
{
    if (call.GetValue(steps) < 1 || call.GetValue(threads) < 1 || call.GetValue(filters) < 1)
    {
        throw new InputException("--steps, --threads and --filters must be at least 1.");
    }

    Recipe Published(ModelTask task) =>
        new FidNetRecipe(task, call.GetValue(filters) ?? PublishedNetwork.For(task).Filters, call.GetValue(graph));
    var recipe = call.GetRequiredValue(name) switch
    {
        "fidnet-nus" => Published(ModelTask.Nus),
        "fidnet-hnca" => Published(ModelTask.Hnca),
        "lstm" when call.GetValue(schedule) is { } path => new LstmRecipe(
            SamplingSchedule.Read(path, call.GetValue(grid))
        ),
        var other => Recipe.Named(other)
            ?? throw new InputException($"There is no recipe named '{other}'. --help lists them."),
    };
    var progress = call.GetValue(checkpoint)
        ?? Path.Combine(Directory.CreateDirectory("checkpoints").Name, $"{recipe.Info.Name}.checkpoint");
    new FileIdentity(call.GetValue(schedule) is { } list ? [list] : []).RequireDistinct([
        progress,
        call.GetRequiredValue(outfile),
    ]);
    AtomicFile.RequireWritable(call.GetRequiredValue(outfile));

    TorchLoader.Prepare();
    torch.set_num_threads(call.GetValue(threads));
    var device = torch.cuda.is_available() ? torch.CUDA : torch.CPU;
    var length = call.GetValue(steps) ?? recipe.StepsWithRefinement;
    var trainer = new Trainer(recipe, call.GetValue(seed), length, device, Console.Out);
    if (call.GetValue(initial) is { } start)
    {
        trainer.Weights.Load(
            recipe,
            File.Exists(start)
                ? File.ReadAllBytes(start)
                : throw new InputException($"There is no file {start}. Check --initial.")
        );
    }

    trainer.Run(progress, call.GetValue(until) ?? int.MaxValue);

    using var model = new MemoryStream();
    recipe.Export(trainer.Weights, model);
    var difference = Parity.Difference(recipe, trainer.Weights, model.ToArray());
    if (!(difference <= Parity.Tolerance))
    {
        throw new InvalidOperationException(
            $"The exported graph differs from the trained network by {difference:0.0e0}, "
                + $"so it was not written. The checkpoint is kept."
        );
    }

    AtomicFile.Write(call.GetRequiredValue(outfile), model.WriteTo);
    Console.WriteLine(
        $"Wrote {call.GetRequiredValue(outfile)}, trained on {device}. It matches libtorch within {difference:0.0e0}."
    );
}
