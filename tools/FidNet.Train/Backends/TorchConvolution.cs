namespace FidNet.Train.Backends;

/// <summary>
/// libtorch's convolution, with channels padded to whole blocks. On an AMD EPYC with AVX-512, libtorch 2.10 gives wrong
/// values, with no error, for other channel counts. Its kernels work on whole blocks anyway.
/// </summary>
internal static class TorchConvolution
{
    private const int Block = 16;

    public static Tensor Apply(Tensor x, Tensor kernel, Tensor? bias, long[] padding, long[] dilation)
    {
        var outputs = kernel.shape[0];
        var paddedKernel = Pad(Pad(kernel, axis: 1), axis: 0);
        var paddedBias = bias is null ? null : Pad(bias, axis: 0);
        var result = torch.nn.functional.conv2d(Pad(x, axis: 1), paddedKernel, paddedBias, [1, 1], padding, dilation);
        return result.shape[1] == outputs ? result : result.narrow(1, 0, outputs);
    }

    private static Tensor Pad(Tensor tensor, int axis)
    {
        var shape = tensor.shape;
        shape[axis] = (Block - (shape[axis] % Block)) % Block;
        return shape[axis] == 0 ? tensor : torch.cat([tensor, torch.zeros(shape, device: tensor.device)], axis);
    }
}
