#!/usr/bin/env bash
# How the store beside this script was made, by commit 19e49c6, whose stored format is 2:
#
#   make.sh dotnet CHECKOUT/artifacts/bin/LossCluster.Cli/release/losscluster.dll
#
# It holds the studies whose methods have an Upgrade. What was printed for them is kept in sqlite.json.gz.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
. "$here/../../../../scripts/need.sh"
need sqlite3 sqlite3 "Install SQLite's command."
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

for study in first-fit closed; do
  "$@" run "$here/../Format1/studies/$study.yaml" --workers 1 --state "$folder/state" --format json
done | gzip -9n >"$folder/sqlite.json.gz"
sqlite3 "$folder/state/losscluster.db" "VACUUM INTO '$folder/losscluster.db'"
cp "$folder"/{losscluster.db,sqlite.json.gz} "$here"
