namespace Brink.Runs.Reports;

/// <summary>What to tell people of an exception. Most have a message that is fit to print, but not a lack of memory.</summary>
internal static class FaultText
{
    private const string NoMemory = "There is not enough memory. Allow the process more, or use fewer workers, a smaller batch "
        + "or a solver that needs less.";

    public static string Of(Exception fault) => fault.GetBaseException() switch
    {
        not OutOfMemoryException => fault.Message,
        _ when fault is RunFailedException { InnerException: { } cause } =>
            fault.Message.Replace(cause.Message, NoMemory, StringComparison.Ordinal),
        _ => NoMemory,
    };
}
