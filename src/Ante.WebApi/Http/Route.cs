namespace Ante.WebApi;

/// <summary>An address that needs a login. The OpenAPI document is made from these, and from the message declarations.</summary>
/// <param name="Method">GET or POST.</param>
/// <param name="Path">From the root.</param>
/// <param name="Summary">What it does.</param>
/// <param name="Parameters">The keys of its query.</param>
/// <param name="Element">The schema of what its arrays hold.</param>
/// <param name="ServeAsync">Answers it.</param>
internal sealed record Route(
    string Method, string Path, string Summary, string[] Parameters, string Element, Func<ApiCall, Task> ServeAsync);
