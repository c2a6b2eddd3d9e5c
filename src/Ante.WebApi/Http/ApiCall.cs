using Microsoft.AspNetCore.Http;

namespace Ante.WebApi;

/// <summary>A request whose login has been checked.</summary>
internal sealed record ApiCall(HttpContext Http, Query Query, WebSession Session);
