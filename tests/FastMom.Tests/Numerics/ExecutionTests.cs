using FastMom.Numerics;

namespace FastMom.Tests.Numerics;

public class ExecutionTests
{
    private const int Count = 300, Failing = 100;

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void ItemsArriveInOrder(int threads)
    {
        var received = new List<int>();
        Execution.Tuned(threads).ForInOrder(Count, index => index, received.Add);
        Assert.Equal(Enumerable.Range(0, Count), received);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AFailureIsRethrownAndNothingAfterItArrives(bool inMaking)
    {
        var received = new List<int>();
        Assert.Throws<IOException>(() => Execution.Tuned(4).ForInOrder(
            Count, index => Pass(index, inMaking), item => received.Add(Pass(item, !inMaking))));
        Assert.InRange(received.Count, 0, Failing);
        Assert.Equal(Enumerable.Range(0, received.Count), received);

        static int Pass(int index, bool mayFail) => mayFail && index == Failing ? throw new IOException() : index;
    }

    [Fact]
    public void ACancellationLeavesNoThreadWaiting()
    {
        using var cancellation = new CancellationTokenSource();
        Execution execution = Execution.Tuned(4) with { Cancellation = cancellation.Token };
        Assert.Throws<OperationCanceledException>(() => execution.ForInOrder(Count, index => index, _ => cancellation.Cancel()));
    }
}
