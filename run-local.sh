#!/usr/bin/env bash
# Builds LossCluster and runs a study on this machine.
#
#   ./run-local.sh [STUDY] [OPTION ...]              on an embedded silo
#   ./run-local.sh --silos N [STUDY] [OPTION ...]    on a Redis and N silos, on loopback, which it stops afterwards
#
# STUDY defaults to examples/nsfnet.yaml. The options are those of 'losscluster run'.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
. "$root/scripts/need.sh"

silos=0
arguments=()
while [ $# -gt 0 ]; do
  case $1 in
    -h | --help) sed -n '2,7s/^# \{0,1\}//p' "${BASH_SOURCE[0]}"; exit ;;
    --silos)
      [[ ${2:-} =~ ^[1-9][0-9]?$ ]] || { echo "--silos takes a number from 1 to 99" >&2; exit 2; }
      silos=$2
      shift ;;
    *) arguments+=("$1") ;;
  esac
  shift
done
[[ ${arguments[0]:--} != -* ]] || arguments=("$root/examples/nsfnet.yaml" ${arguments[@]+"${arguments[@]}"})

need_dotnet
echo "Building LossCluster. The first time takes a minute." >&2
build "$root/src/LossCluster.Cli"
losscluster=(dotnet "$root/artifacts/bin/LossCluster.Cli/release/losscluster.dll")
[ "$silos" -gt 0 ] || exec "${losscluster[@]}" run "${arguments[@]}"

"${losscluster[@]}" check "${arguments[0]}" >/dev/null
need_redis
folder=$(mktemp -d)
started=()
stop_all() {
  # Nothing here outlives the script, so there is nothing to drain.
  for pid in ${started[@]+"${started[@]}"}; do
    kill -KILL "$pid" 2>/dev/null || true
    wait "$pid" 2>/dev/null || true
  done
  rm -rf "$folder"
}
trap stop_all EXIT

# start LOG READY COMMAND...: starts a server, and waits until its log says that it is ready. It fails if the server ends first.
start() {
  local log=$folder/$1 ready=$2
  shift 2
  # In a process group of its own, so that Ctrl-C reaches the run alone, which can then fetch what there is.
  set -m
  "$@" >"$log" 2>&1 </dev/null &
  set +m
  started+=($!)
  until grep -qs "$ready" "$log"; do
    kill -0 $! 2>/dev/null || { unset "started[$((${#started[@]} - 1))]"; return 1; }
    sleep 0.1
  done
}

for try in 1 2 3 4 5 6 7 8; do
  port=$((20000 + RANDOM % 10000))
  start redis.log "Ready to accept" redis-server --bind 127.0.0.1 --port "$port" --dir "$folder" --save "" && break
  [ "$try" -lt 8 ] || { cat "$folder/redis.log" >&2; exit 1; }
done
echo "{\"redis\": \"127.0.0.1:$port\"}" >"$folder/cluster.json"
unset LOSSCLUSTER_REDIS_PASSWORD

workers=$((($(getconf _NPROCESSORS_ONLN) + silos - 1) / silos))
for silo in $(seq "$silos"); do
  start "silo$silo.log" "Ready with" "${losscluster[@]}" silo --cluster "$folder/cluster.json" --workers "$workers" ||
    { cat "$folder/silo$silo.log" >&2; exit 1; }
  echo "Silo $silo of $silos is ready." >&2
done

# In the background, so that a signal sent to this script alone is passed on at once.
set -m
"${losscluster[@]}" run "${arguments[@]}" --cluster "$folder/cluster.json" </dev/null &
set +m
run=$!
trap 'kill -TERM "$run" 2>/dev/null || true' INT TERM
while kill -0 "$run" 2>/dev/null; do wait "$run" || true; done
wait "$run"
