# shellcheck shell=bash
# The set-up that the other scripts share. Source it, then call `set_up_site` or `set_up_tests`.
# Each step does nothing if its tool is already there.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

cache=${XDG_CACHE_HOME:-$HOME/.cache}/imp-playground
wasm=wasm32-unknown-unknown
trunk_version=0.21.14
actionlint_version=1.7.12
node_version=22.14.0
least_node=20.19
# The tool and the library must be of one version.
bindgen_version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
rust_version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
export PATH=$cache/bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

say() { printf '==> %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# at_least VERSION LEAST
at_least() { [[ $(printf '%s\n' "$1" "$2" | sort -V | head -n 1) == "$2" ]]; }

as_root() {
  if [[ $EUID == 0 ]]; then
    "$@"
  elif has sudo; then
    sudo "$@"
  else
    fail "this needs root, and there is no sudo: $*"
  fi
}

# apt_install HOW_LONG PACKAGE...
apt_install() {
  local how_long=$1
  shift
  has apt-get || fail "install these (Debian's names) with your package manager, then run this again: $*"
  say "Installing with apt, as root ($how_long): $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

rust_builds_wasm() {
  has cargo && has rustc && at_least "$(rustc --version 2>/dev/null | cut -d ' ' -f 2)" "$rust_version" &&
    [[ -d $(rustc --print target-libdir --target $wasm) ]]
}

use_debian_rust() {
  if has rustup; then
    [[ $(rustup toolchain list) == *debian-wasm* ]] || rustup toolchain link debian-wasm /usr
    export RUSTUP_TOOLCHAIN=debian-wasm
  fi
}

set_up_rust() {
  has cc || apt_install "1 minute" gcc libc6-dev
  rust_builds_wasm && return
  if [[ ! -d /usr/lib/rustlib/$wasm/lib ]]; then
    if has rustup; then
      say "Adding Rust's wasm target with rustup (seconds)"
      rustup target add $wasm && rust_builds_wasm && return
    fi
    grep -qs '^VERSION_CODENAME=bookworm' /etc/os-release ||
      fail "this needs Rust $rust_version or later with the $wasm target. Install rustup, or run 'rustup update'."
    say "Falling back to Debian's Rust, and building its wasm library, as root (2 minutes)"
    as_root scripts/debian-wasm-toolchain
  fi
  use_debian_rust
  rust_builds_wasm || fail "this needs Rust $rust_version or later with the $wasm target."
}

is_version() { has "$1" && [[ $("$1" --version 2>/dev/null) == *"$2"* ]]; }

# link_programs FOLDER PROGRAM...
link_programs() {
  local program
  mkdir -p "$cache/bin"
  for program in "${@:2}"; do
    ln -sf "$(find "$1" -maxdepth 3 -name "$program" ! -type d | head -n 1)" "$cache/bin/$program" || return
  done
  hash -r
}

# from_conda PACKAGE PROGRAM...: micromamba verifies what it fetches.
from_conda() {
  local folder=$cache/tools/$2
  has micromamba || return
  say "Installing $1 from conda-forge into $cache (seconds)"
  rm -rf "$folder"
  micromamba create --quiet --yes --prefix "$folder" --override-channels --channel conda-forge "$1" >/dev/null &&
    link_programs "$folder/bin" "${@:2}"
}

fetch() { has curl && curl -fsSL --connect-timeout 10 --max-time 300 "$@"; }
sha256() { if has sha256sum; then sha256sum "$1"; else shasum -a 256 "$1"; fi | cut -d ' ' -f 1; }

# from_release ARCHIVE_URL CHECKSUMS_URL PROGRAM...: an archive is unpacked only if its checksum is a published one.
from_release() {
  local folder=$cache/tools/$3 checksums
  say "Downloading ${1##*/} into $cache (seconds)"
  rm -rf "$folder"
  mkdir -p "$folder"
  checksums=$(fetch "$2") && fetch -o "$folder/archive" "$1" || return
  if ! grep -qiF "$(sha256 "$folder/archive")" <<<"$checksums"; then
    rm -rf "$folder"
    fail "$1 does not have the checksum that $2 gives."
  fi
  tar -xzf "$folder/archive" -C "$folder" && rm "$folder/archive" && link_programs "$folder" "${@:3}"
}

# from_source CRATE VERSION OPTION...: optimizing is most of the wait, so options name the few crates that need it.
from_source() {
  say "No prebuilt $1 could be had. Compiling it into $cache (some minutes)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --root "$cache" "$1" --version "$2" "${@:3}"
  hash -r
}

system=$(uname -s | tr '[:upper:]' '[:lower:]')
# processor NAME: the name that a release gives this processor, if it calls x86-64 NAME.
processor() { if [[ $(uname -m) == x86_64 ]]; then echo "$1"; else echo arm64; fi; }

set_up_trunk() {
  local archive
  archive=https://github.com/trunk-rs/trunk/releases/download/v$trunk_version/trunk-$(rustc --print host-tuple).tar.gz
  is_version trunk $trunk_version ||
    from_conda trunk=$trunk_version trunk ||
    { from_release "$archive" "$archive.sha256" trunk && is_version trunk $trunk_version; } ||
    from_source trunk $trunk_version --locked
}

set_up_bindgen() {
  local host archive crate optimized=()
  host=$(rustc --print host-tuple)
  archive=https://github.com/wasm-bindgen/wasm-bindgen/releases/download/$bindgen_version
  archive+=/wasm-bindgen-$bindgen_version-${host/x86_64-unknown-linux-gnu/x86_64-unknown-linux-musl}.tar.gz
  for crate in walrus wasmparser wasm-encoder wasm-bindgen-cli-support; do
    optimized+=(--config "profile.release.package.$crate.opt-level=1")
  done
  # Its default feature is TLS, which only its test runner uses, and which is most of the compiling.
  is_version wasm-bindgen "$bindgen_version" ||
    { from_release "$archive" "$archive.sha256sum" wasm-bindgen && is_version wasm-bindgen "$bindgen_version"; } ||
    from_source wasm-bindgen-cli "$bindgen_version" --bin wasm-bindgen --no-default-features "${optimized[@]}"
}

has_node() { has node && has npm && at_least "$(node -p process.versions.node 2>/dev/null)" $least_node; }

# Not from apt: Debian 12 and Ubuntu 24.04 have Node 18, on which Playwright does not start.
set_up_node() {
  local release=https://nodejs.org/dist/v$node_version
  has_node ||
    from_conda "nodejs=${node_version%%.*}" node npm npx ||
    from_release "$release/node-v$node_version-$system-$(processor x64).tar.gz" "$release/SHASUMS256.txt" node npm npx ||
    true
  has_node || fail "this needs Node.js $least_node or later, with npm."
  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    say "Installing npm packages into node_modules (under a minute)"
    npm ci --no-audit --no-fund --ignore-scripts --loglevel=error
    cp package-lock.json node_modules/.installed-lock.json
  fi
}

set_up_site() {
  # First, so that its lack is told before anything is compiled.
  set_up_node
  set_up_rust
  set_up_trunk
  set_up_bindgen
  # Trunk runs offline, so that it never downloads tools of its own.
  cargo fetch --quiet --locked
}

has_tex() { has kpsewhich && kpsewhich "$1" >/dev/null; }

# debian_or_ubuntu DEBIAN_PACKAGE UBUNTU_PACKAGE
debian_or_ubuntu() { if grep -qsE '^ID(_LIKE)?=.*ubuntu' /etc/os-release; then echo "$2"; else echo "$1"; fi; }

set_up_system_packages() {
  local missing=()
  [[ -n ${CHROMIUM:-} ]] || has chromium || has chromium-browser || has google-chrome ||
    missing+=("$(debian_or_ubuntu chromium chromium-browser)")
  [[ -n ${FIREFOX:-} ]] || has firefox-esr || has firefox || missing+=("$(debian_or_ubuntu firefox-esr firefox)")
  if [[ $system == linux ]]; then
    has WebKitWebDriver || missing+=(webkit2gtk-driver)
    has Xvfb || missing+=(xvfb)
  fi
  has coqc || missing+=(coq)
  has pdflatex && has_tex ebproof.sty || missing+=(texlive-science)
  has_tex pgfmath.sty || missing+=(texlive-pictures)
  has_tex xcolor.sty || missing+=(texlive-latex-recommended)
  has_tex lmodern.sty || missing+=(lmodern)
  has pdftotext || missing+=(poppler-utils)
  has shellcheck || missing+=(shellcheck)
  python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
  [[ ${#missing[@]} == 0 ]] || apt_install "up to 5 minutes" "${missing[@]}"
}

set_up_actionlint() {
  local release=https://github.com/rhysd/actionlint/releases/download/v$actionlint_version/actionlint_$actionlint_version
  has actionlint ||
    from_conda actionlint=$actionlint_version actionlint ||
    from_release "${release}_${system}_$(processor amd64).tar.gz" "${release}_checksums.txt" actionlint ||
    fail "this needs actionlint."
}

set_up_python() {
  if ! "$cache/venv/bin/python3" -c 'import typst, z3' 2>/dev/null; then
    say "Installing Python's typst and z3-solver packages into $cache/venv (under a minute)"
    python3 -m venv --clear "$cache/venv"
    "$cache/venv/bin/pip" install --quiet --disable-pip-version-check --only-binary :all: typst z3-solver
  fi
  export PATH=$cache/venv/bin:$PATH
}

set_up_tests() {
  set_up_site
  set_up_system_packages
  set_up_actionlint
  set_up_python
  if ! cargo clippy --version >/dev/null 2>&1 || ! cargo fmt --version >/dev/null 2>&1; then
    rustup component add clippy rustfmt || fail "this needs Rust's clippy and rustfmt."
  fi
}
