# Build from the repository's root: docker build -f cluster-config/Dockerfile -t losscluster .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/LossCluster.Cli -c Release -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
USER $APP_UID
ENTRYPOINT ["dotnet", "/app/losscluster.dll"]
