using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Brink.Searching;

/// <summary>
/// The result of a search step that pauses for evaluations. It lets a search be written as a plain loop inside an ask/tell
/// solver. Unlike a task it never leaves the thread: whoever completes it runs its continuation at once.
/// </summary>
[AsyncMethodBuilder(typeof(WorkBuilder<>))]
internal sealed class Work<T> : INotifyCompletion
{
    private Action? _continuation;
    private ExceptionDispatchInfo? _failure;
    private T? _result;

    public bool IsCompleted { get; private set; }

    /// <summary>Resumes the method that this is the result of.</summary>
    public Action? Resume { get; set; }

    public Work<T> GetAwaiter() => this;

    public T GetResult()
    {
        _failure?.Throw();
        return _result!;
    }

    public void OnCompleted(Action continuation) => _continuation = continuation;

    public void Complete(T? result, Exception? failure = null)
    {
        (_result, _failure, IsCompleted) = (result, failure is null ? null : ExceptionDispatchInfo.Capture(failure), true);
        _continuation?.Invoke();
    }
}

/// <summary>What the compiler needs to build an async method that returns <see cref="Work{T}"/>.</summary>
internal readonly struct WorkBuilder<T>(Work<T> work)
{
    public Work<T> Task => work;

    public static WorkBuilder<T> Create() => new(new Work<T>());

    [SuppressMessage("Performance", "CA1822", Justification = "The compiler calls it on an instance.")]
    public void Start<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => machine.MoveNext();

    public void SetStateMachine(IAsyncStateMachine machine) => work.Resume = machine.MoveNext;

    public void SetResult(T result) => work.Complete(result);

    public void SetException(Exception exception) => work.Complete(default, exception);

    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion
        where TMachine : IAsyncStateMachine
    {
        // The first pause moves the method's state from the stack to the heap.
        awaiter.OnCompleted(work.Resume ??= ((IAsyncStateMachine)machine).MoveNext);
    }

    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : ICriticalNotifyCompletion
        where TMachine : IAsyncStateMachine => AwaitOnCompleted(ref awaiter, ref machine);
}
