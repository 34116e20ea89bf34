#!/usr/bin/env bash
# Builds and runs the benchmarks: all of them, or the suites whose names start with the arguments.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
dotnet build "$root/benchmarks/LossCluster.Benchmarks" -c Release -v quiet --nologo -p:RunAnalyzers=false >&2
exec dotnet "$root/artifacts/bin/LossCluster.Benchmarks/release/LossCluster.Benchmarks.dll" "$@"
