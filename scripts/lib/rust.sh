# shellcheck shell=bash
# Installs Rust's standard library for WebAssembly.

wasm_target=wasm32-unknown-unknown

has_wasm_target() { compgen -G "$(rustc --print target-libdir --target $wasm_target 2>/dev/null)/libstd-*" >/dev/null; }

install_wasm_target() {
  has rustc || fail "Rust is not installed. Get it from https://rustup.rs, and then try again."
  has_wasm_target && return
  has rustup || fail "this Rust has no $wasm_target target, and there is no rustup to add one." \
    "Install that target with your system's package manager, or get Rust from https://rustup.rs."

  say "adding Rust's $wasm_target target, which takes a few seconds"
  if ! within 180 rustup target add $wasm_target; then
    may_install_debian_rust ||
      fail "rustup could not download the $wasm_target target. Check the connection, and then try again."
    install_debian_rust
  fi
  has_wasm_target || fail "the $wasm_target target is still missing. Check that \`rustc\` on PATH is the one from rustup."
}

# Installing Debian's Rust changes the system, so whoever is at the terminal is asked first.
may_install_debian_rust() {
  has apt-get || return
  [ -t 0 ] || return 0
  local answer
  read -r -p "permrank: rustup failed. Install Debian's Rust with apt, and use that for this project instead? [y/N] " answer
  [[ $answer == [yY]* ]]
}

# For a machine that reaches Debian's packages but not rustup's. Debian ships the source of the standard library, so
# this builds it for WebAssembly and puts it where Debian's compiler looks. scripts/env then selects that compiler.
install_debian_rust() {
  apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web rust-web-llvm lld-22
  say "building the WebAssembly standard library for Debian's Rust, which takes about a minute"
  local crate libraries
  crate=$(mktemp -d)
  libraries=$(/usr/bin/rustc --print target-libdir --target $wasm_target)
  printf '[package]\nname = "empty"\nedition = "2021"\n[lib]\npath = "lib.rs"\n[profile.release]\npanic = "abort"\n' \
    >"$crate/Cargo.toml"
  touch "$crate/lib.rs"
  (
    cd "$crate" || exit
    PATH="/usr/bin:$PATH" RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
      cargo build --quiet --release --target $wasm_target --target-dir target -Zbuild-std=std,panic_abort,test
  )
  as_root mkdir -p "$libraries"
  as_root find "$crate/target/$wasm_target/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty-*' \
    -exec cp {} "$libraries" \;
  rm -rf "$crate"
  rustup toolchain link debian "$(/usr/bin/rustc --print sysroot)"
  touch "$PERMRANK_CACHE/debian-rust"
  . scripts/env
}
