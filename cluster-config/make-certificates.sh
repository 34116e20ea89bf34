#!/usr/bin/env bash
# Makes a cluster's certificate authority, and certificates that it signs.
#
#   make-certificates.sh FOLDER [NAME ...]
#
# FOLDER gets authority.pem and authority.key, and NAME.pem and NAME.key for each name (by default one, "member").
# Files that exist are kept, so run it again to add a member. Any certificate serves a silo, a client or Redis.
# Keep authority.key off the cluster's machines: whoever holds it can admit anyone.
set -euo pipefail
[ $# -ge 1 ] || { sed -n '4s/^# */usage: /p' "$0" >&2; exit 2; }
umask 077
mkdir -p "$1"
cd "$1"
shift

quietly() {
  local log
  log=$("$@" 2>&1) || { echo "$log" >&2; exit 1; }
}

key=(-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes)
[ -f authority.pem ] || quietly openssl req -x509 "${key[@]}" -keyout authority.key -out authority.pem -days 3650 \
  -subj "/CN=LossCluster authority" -addext "keyUsage=critical,keyCertSign"

for name in "${@:-member}"; do
  [[ $name =~ ^[A-Za-z0-9][A-Za-z0-9._-]*$ && $name != authority ]] || { echo "'$name' cannot be a certificate's name" >&2; exit 2; }
  if [ -f "$name.pem" ]; then
    echo "Keeping $PWD/$name.pem"
    continue
  fi
  quietly openssl req "${key[@]}" -keyout "$name.key" -out "$name.csr" -subj "/CN=$name"
  quietly openssl x509 -req -in "$name.csr" -CA authority.pem -CAkey authority.key -set_serial "0x$(openssl rand -hex 16)" -days 825 \
    -extfile <(printf '%s\n' basicConstraints=CA:FALSE extendedKeyUsage=serverAuth,clientAuth subjectAltName=DNS:losscluster) -out "$name.pem"
  rm "$name.csr"
  echo "Made $PWD/$name.pem, valid for 825 days"
done
