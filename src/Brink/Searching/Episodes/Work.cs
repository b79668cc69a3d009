using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Brink.Searching;

/// <summary>
/// A coroutine: a search step that pauses for evaluations. It lets a search be written as a plain loop inside an ask/tell
/// solver. Unlike a task it never leaves the thread: whoever completes it runs its continuation at once.
/// </summary>
[AsyncMethodBuilder(typeof(WorkBuilder))]
internal class Work : INotifyCompletion
{
    private Action? _continuation;
    private Action? _resume;
    private ExceptionDispatchInfo? _failure;

    /// <summary>One that has nothing to do.</summary>
    public static Work Done => new() { IsCompleted = true };

    public bool IsCompleted { get; private set; }

    public Work GetAwaiter() => this;

    /// <summary>Throws what the coroutine threw, if anything.</summary>
    public void GetResult() => _failure?.Throw();

    public void OnCompleted(Action continuation) => _continuation = continuation;

    public void Complete()
    {
        IsCompleted = true;
        _continuation?.Invoke();
    }

    public void Fail(Exception exception)
    {
        _failure = ExceptionDispatchInfo.Capture(exception);
        Complete();
    }

    /// <summary>
    /// Pauses the method that this is the result of. The first pause moves its state from the stack to the heap.
    /// </summary>
    public void Pause<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion
        where TMachine : IAsyncStateMachine => awaiter.OnCompleted(_resume ??= ((IAsyncStateMachine)machine).MoveNext);
}

/// <summary>A coroutine with a result.</summary>
[AsyncMethodBuilder(typeof(WorkBuilder<>))]
internal sealed class Work<T> : Work
{
    private T? _result;

    public new Work<T> GetAwaiter() => this;

    public new T GetResult()
    {
        base.GetResult();
        return _result!;
    }

    public void Complete(T result)
    {
        _result = result;
        Complete();
    }
}
