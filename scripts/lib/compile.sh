# shellcheck shell=bash
# Compiles the crate for the page or the package, while the tools that finish the job are being installed.
# Source scripts/lib/common.sh first, for `say` and `in_parallel`.

compile_for_site() {
  # These are the arguments that Trunk passes, so Trunk finds the work done.
  cargo build --quiet --locked --release --target wasm32-unknown-unknown --features app
}

compile_for_package() {
  # A folder of its own keeps this build and the page's, which has other features, from replacing each other.
  cargo build --quiet --locked --release --target wasm32-unknown-unknown --features js --target-dir target/package
}

# $1 is `site` or `package`.
compile_and_install_tools() {
  local product=$1
  install_tools() { bash scripts/setup "$product"; }
  bash scripts/setup rust || exit
  . scripts/env
  say "compiling the $product, which takes about 2 minutes on two cores unless nothing has changed"
  in_parallel "compile_for_$product" install_tools
}
