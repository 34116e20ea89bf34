#!/usr/bin/env bash
# Tries the packages as a stranger would: clones the last commit, packs it, installs the tool outside the checkout,
# runs the study that 'init' prints for each kind, and runs the C# example of docs/cluster.md in a fresh project,
# both in-process and on a cluster.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
. "$root/scripts/need.sh"
. "$root/scripts/servers.sh"
need_dotnet
need_redis

cd "$folder"
git clone --quiet "file://$root" "a clone"
dotnet pack "a clone/LossCluster.sln" -c Release -v quiet --disable-build-servers -p:RunAnalyzers=false -o packages
dotnet tool install LossCluster.Cli --tool-path tool --source packages >/dev/null
example=$(sed -n '/^```csharp$/,/^```$/{/^```/!p;}' "a clone/docs/cluster.md")
rm -rf "a clone"

# The tool's launcher looks for .NET only in the usual places.
export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(command -v dotnet)")")}
for kind in loss cellular topology closed window; do
  tool/losscluster init $kind >$kind.yaml
  tool/losscluster run $kind.yaml 2>/dev/null | grep -E "status (exact|converged)"
done

# Packages of ours go to a folder of their own, so that no copy of this version stays in the user's cache.
dotnet new console --output app --no-restore >/dev/null
echo "$example" >app/Program.cs
dotnet add app package LossCluster.Silo --version "$(tool/losscluster --version | cut -d+ -f1)" --no-restore >/dev/null
dotnet build app -c Release -v quiet --disable-build-servers -o app/out "-p:RestoreAdditionalProjectSources=$folder/packages" \
  "-p:RestorePackagesPath=$folder/restored" "-p:RestoreAdditionalProjectFallbackFolders=${NUGET_PACKAGES:-$HOME/.nuget/packages}" >build.log ||
  { cat build.log >&2; exit 1; }

start_cluster 1 tool/losscluster
expected='blocking 2\.[89][0-9]*E-05, .*reliable: True'
dotnet app/out/app.dll 2>/dev/null | grep "$expected"
dotnet app/out/app.dll "$folder/cluster.json" 2>/dev/null | grep "$expected"
echo "The packages work."
