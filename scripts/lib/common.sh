# shellcheck shell=bash
# Small helpers that all the scripts use.

say() { echo "permrank: $*" >&2; }

fail() {
  say "$*"
  exit 1
}

has() { command -v "$1" >/dev/null; }

# Whether $1 is one of the words in $2.
is_among() { [[ " $2 " == *" $1 "* ]]; }

# Whether the program $1 is on PATH, and is the version $2.
has_version() { has "$1" && is_among "$2" "$("$1" --version 2>/dev/null)"; }

as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  else
    sudo "$@"
  fi
}

# Runs a command for at most $1 seconds. Perl does it because macOS has no `timeout`.
within() { perl -e 'alarm shift; exec @ARGV or exit 127' "$@"; }

apt_install() {
  say "installing $* with apt, which takes a minute or two"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# An outer `npm install` puts its allow-scripts setting into the environment, and npm refuses that inside a project.
npm_quietly() { env -u npm_config_allow_scripts npm "$@" --ignore-scripts --no-audit --no-fund --loglevel error; }

# Runs the named functions at the same time. It waits for all of them, and fails if any has failed.
in_parallel() {
  local step process processes=() status=0
  # Background jobs ignore Ctrl+C, so it is passed on to the whole process group.
  trap 'trap - INT; kill 0' INT
  for step in "$@"; do
    "$step" &
    processes+=($!)
  done
  for process in "${processes[@]}"; do
    wait "$process" || status=1
  done
  trap - INT
  return "$status"
}
