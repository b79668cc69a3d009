using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Brink.Searching;

/// <summary>What the compiler needs to build an async method that returns <see cref="Work"/>.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "The compiler calls these on an instance.")]
internal readonly struct WorkBuilder(Work work)
{
    public Work Task => work;

    public static WorkBuilder Create() => new(new Work());

    public void Start<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => machine.MoveNext();

    public void SetStateMachine(IAsyncStateMachine _)
    {
    }

    public void SetResult() => work.Complete();

    public void SetException(Exception exception) => work.Fail(exception);

    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion
        where TMachine : IAsyncStateMachine => work.Pause(ref awaiter, ref machine);

    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : ICriticalNotifyCompletion
        where TMachine : IAsyncStateMachine => work.Pause(ref awaiter, ref machine);
}

/// <summary>The same for <see cref="Work{T}"/>. The compiler accepts no builder that serves both.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "The compiler calls these on an instance.")]
internal readonly struct WorkBuilder<T>(Work<T> work)
{
    public Work<T> Task => work;

    public static WorkBuilder<T> Create() => new(new Work<T>());

    public void Start<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => machine.MoveNext();

    public void SetStateMachine(IAsyncStateMachine _)
    {
    }

    public void SetResult(T result) => work.Complete(result);

    public void SetException(Exception exception) => work.Fail(exception);

    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion
        where TMachine : IAsyncStateMachine => work.Pause(ref awaiter, ref machine);

    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : ICriticalNotifyCompletion
        where TMachine : IAsyncStateMachine => work.Pause(ref awaiter, ref machine);
}
