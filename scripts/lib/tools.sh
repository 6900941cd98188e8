# shellcheck shell=bash
# Installs Trunk, wasm-bindgen and wasm-opt into $PERMRANK_CACHE, unless the right version is on PATH already.
#
# Compiling a tool takes minutes, so a ready-made build is tried first: conda-forge's, and then the makers' own release.

trunk_version=0.21.14
binaryen_version=132.0.0
# The program must be exactly the version of the crate.
bindgen_version=$(awk '$0 == "name = \"wasm-bindgen\"" { getline; gsub(/version = |"/, ""); print }' Cargo.lock)
# Where the releases are downloaded from. A mirror must have the same paths.
releases=${PERMRANK_RELEASES:-https://github.com}

install_trunk() {
  has_version trunk $trunk_version && return
  local archive="$releases/trunk-rs/trunk/releases/download/v$trunk_version/trunk-$(platform).tar.gz"
  from_conda trunk $trunk_version && return
  from_release trunk $trunk_version "$archive" "$archive.sha256" && return

  say "found no ready-made Trunk, so compiling it, which takes about 5 minutes on two cores"
  # GCC 16 cannot compile these two variants of the libdeflate that Trunk locks, and Trunk needs neither.
  local without_variants=(-DLIBDEFLATE_ASSEMBLER_DOES_NOT_SUPPORT_{AVX512VNNI,VPCLMULQDQ})
  CFLAGS="${CFLAGS:-} ${without_variants[*]}" from_source trunk --version $trunk_version --locked
}

install_wasm_bindgen() {
  has_version wasm-bindgen "$bindgen_version" && return
  local folder="$releases/wasm-bindgen/wasm-bindgen/releases/download/$bindgen_version"
  local archive="$folder/wasm-bindgen-$bindgen_version-$(platform).tar.gz"
  from_release wasm-bindgen "$bindgen_version" "$archive" "$archive.sha256sum" && return

  say "found no ready-made wasm-bindgen, so compiling it, which takes about 2 minutes on two cores"
  from_source wasm-bindgen-cli --version "$bindgen_version"
}

install_wasm_opt() {
  [ -x "$PERMRANK_CACHE/node_modules/.bin/wasm-opt" ] && return
  has npm || fail "Node and npm are not installed. Get Node 20.19 or later from https://nodejs.org, and then try again."
  say "installing wasm-opt from npm, which takes a few seconds"
  npm_quietly install --no-save --no-dry-run --no-global --prefix "$PERMRANK_CACHE" "binaryen@$binaryen_version"
}

# This machine, as the names of release archives spell it.
platform() {
  local processor
  processor=$(uname -m | sed 's/^arm64$/aarch64/')
  case "$(uname -s)" in
    Darwin) echo "$processor-apple-darwin" ;;
    *) echo "$processor-unknown-linux-musl" ;;
  esac
}

# Installs version $2 of the program $1 from conda-forge, if the user has a program that can.
from_conda() {
  local program=$1 version=$2 manager
  local environment="$PERMRANK_CACHE/conda/$program-$version"
  for manager in micromamba mamba conda; do
    has $manager || continue
    say "installing $program from conda-forge with $manager, which takes under a minute"
    within 300 $manager create --quiet --yes --prefix "$environment" --override-channels --channel conda-forge \
      "$program=$version" >/dev/null || continue
    ln -sf "$environment/bin/$program" "$PERMRANK_CACHE/bin/"
    hash -r
    has_version "$program" "$version" && return
  done
  return 1
}

# Installs version $2 of the program $1 from the archive at the address $3, if that has the checksum at the address $4.
from_release() {
  local program=$1 version=$2 archive=$3 checksum=$4 folder
  has curl || return
  folder=$(mktemp -d)
  if download "$checksum" "$folder/checksum" && download "$archive" "$folder/archive"; then
    if [ "$(sha256 "$folder/archive")" = "$(awk '{ print $1; exit }' "$folder/checksum")" ]; then
      say "installing $program from its makers' release"
      tar -xzf "$folder/archive" -C "$folder"
      # The archive of wasm-bindgen also has its test runner.
      find "$folder" -type f -name "$program*" -exec mv -f {} "$PERMRANK_CACHE/bin/" \;
    else
      say "the download of $program does not match its checksum, so it is not used"
    fi
  fi
  rm -rf "$folder"
  hash -r
  has_version "$program" "$version"
}

download() { curl --fail --silent --location --connect-timeout 10 --max-time 300 --output "$2" "$1"; }

sha256() {
  if has sha256sum; then
    sha256sum "$1"
  else
    shasum -a 256 "$1"
  fi | awk '{ print $1 }'
}

# The arguments go to `cargo install`. These tools work as well unoptimised, and then compile in under half the time.
from_source() {
  CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --root "$PERMRANK_CACHE" "$@"
}
