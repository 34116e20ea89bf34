# Sourced by the other scripts.

# need COMMAND DEBIAN_PACKAGE HOW_ELSEWHERE: makes sure that a command is there, installing Debian's package if it is not.
need() {
  command -v "$1" >/dev/null && return
  local sudo=()
  [ "$(id -u)" = 0 ] || sudo=(sudo)
  if command -v apt-get >/dev/null && command -v "${sudo[0]:-apt-get}" >/dev/null; then
    echo "Installing $2, which is needed and missing." >&2
    ${sudo[@]+"${sudo[@]}"} apt-get update -qq >&2 || true
    ${sudo[@]+"${sudo[@]}"} env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$2" >/dev/null || true
  fi
  command -v "$1" >/dev/null || { echo "$1 is needed, and could not be installed. $3" >&2; exit 1; }
}

need_dotnet() {
  command -v dotnet >/dev/null || { echo "The .NET 10 SDK is needed: https://dotnet.microsoft.com/download" >&2; exit 1; }
  export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
}

need_redis() {
  need redis-server redis-server "On macOS: brew install redis. On Fedora: dnf install redis. On Windows: use WSL."
}

# build PROJECT: a Release build that says nothing unless it fails, and leaves no build server behind.
build() {
  local log
  log=$(dotnet build "$1" -c Release -v quiet --disable-build-servers -p:RunAnalyzers=false 2>&1) || { echo "$log" >&2; exit 1; }
}
