#!/usr/bin/env bash
# Runs a real TimescaleDB for tests, on a Debian machine without Docker, as root.
# Debian packages it from trixie on, so it lives in a small trixie system of its own, which is made on first use.
#   timescale.sh start      starts it with no data, and prints its URL
#   timescale.sh stop
#   timescale.sh programs   prints the words that go before /pg_dump to run its own copy of that
# Anybody on this machine may connect without a password.
set -euo pipefail

system=${GRIDTRUTH_CI_TIMESCALE_DIR:-/var/tmp/gridtruth-ci-timescale}
port=${GRIDTRUTH_CI_TIMESCALE_PORT:-25533}
programs=/usr/lib/postgresql/17/bin
data=/var/lib/postgresql/ci

postgres() {
  LC_ALL=C.UTF-8 chroot --userspec=postgres:postgres "$system" "$programs/$1" "${@:2}"
}

make_system() {
  # What an interrupted attempt left is of no use. Nothing is mounted in it, unless debootstrap was killed outright.
  rm -rf --one-file-system "$system"
  apt-get update -qq
  apt-get install -y -qq debootstrap
  local mirror
  # shellcheck disable=SC2016 # apt fills in the field.
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  debootstrap --variant=minbase trixie "$system" "$mirror"
  find /etc/apt/apt.conf.d -name '*prox*' -exec cp {} "$system/etc/apt/apt.conf.d/" \;
  # Keeps the package from starting a server of its own.
  install -m 755 /dev/stdin "$system/usr/sbin/policy-rc.d" <<<$'#!/bin/sh\nexit 101'
  DEBIAN_FRONTEND=noninteractive LC_ALL=C.UTF-8 \
    chroot "$system" apt-get install -y -qq --no-install-recommends postgresql-17-timescaledb
  touch "$system/complete"
}

stop() {
  if [ -e "$system$data/postmaster.pid" ] && postgres pg_ctl -D "$data" status >/dev/null; then
    postgres pg_ctl -D "$data" -m fast stop
  fi
}

start() {
  [ -e "$system/complete" ] || make_system
  stop
  rm -rf "${system:?}$data"
  postgres initdb -D "$data" --auth=trust --encoding=UTF8 --no-sync >/dev/null
  # The system has no /dev/shm, hence mmap.
  printf '%s\n' "port = $port" "listen_addresses = '127.0.0.1'" "unix_socket_directories = ''" \
    "shared_preload_libraries = 'timescaledb'" "dynamic_shared_memory_type = mmap" "max_connections = 200" \
    "fsync = off" >>"$system$data/postgresql.conf"
  postgres pg_ctl -D "$data" -l "$data/server.log" start
}

case ${1:-} in
  start) start >&2; echo "postgres://postgres@127.0.0.1:$port/postgres" ;;
  stop) stop >&2 ;;
  programs) echo "chroot $system $programs" ;;
  *) echo "usage: timescale.sh start|stop|programs" >&2; exit 2 ;;
esac
