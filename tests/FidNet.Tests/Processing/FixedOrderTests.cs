using FidNet.Numerics;

namespace FidNet.Tests.Processing;

[TestClass]
public sealed class FixedOrderTests
{
    [TestMethod]
    public void DotEqualsAPlainLoopAtEveryLength()
    {
        var random = new Random(1);
        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextSingle() - 0.5f)];
        for (var length = 0; length <= 40; length++)
        {
            var x = Draw(length);
            var y = Draw(length);
            Assert.AreEqual(x.Zip(y, (a, b) => (double)a * b).Sum(), FixedOrder.Dot(x, y), delta: 1e-6);
        }
    }
}
