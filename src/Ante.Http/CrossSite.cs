using Microsoft.AspNetCore.Http;

namespace Ante.Http;

/// <summary>Tells a request that another site's page made in a browser, which may carry the cookie or password kept for this one.</summary>
public static class CrossSite
{
    /// <summary>Browsers send Sec-Fetch-Site only to HTTPS and loopback addresses; elsewhere Origin is checked.</summary>
    public static bool IsCrossSite(this HttpRequest request)
    {
        if (request.Headers["Sec-Fetch-Site"].ToString() is { Length: > 0 } site)
            return site is not ("same-origin" or "none");
        return request.Headers.Origin.ToString() is { Length: > 0 } origin
            && origin != $"http://{request.Host}" && origin != $"https://{request.Host}";
    }
}
