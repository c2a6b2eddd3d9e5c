FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Ante.Cli --configuration Release --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# curl is for health checks. A new volume on /data takes its owner from this folder.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && install --directory --owner app --group app --mode 700 /data
COPY --from=build /app /app
ENV PATH=/app:$PATH
USER app
WORKDIR /data
ENTRYPOINT ["ante"]
CMD ["--help"]
