# shellcheck shell=bash
# The set-up that the other scripts share. Source it, then call `set_up_site` or `set_up_tests`.
# Each step does nothing if its tool is already there.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

cache=${XDG_CACHE_HOME:-$HOME/.cache}/imp-playground
wasm=wasm32-unknown-unknown
trunk_version=0.21.14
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

is_version() { has "$1" && [[ $("$1" --version 2>/dev/null) == "$1 $2"* ]]; }

# download PROGRAM VERSION URL: takes the program out of a release archive, if it runs here.
download() {
  local scratch
  scratch=$(mktemp -d)
  mkdir -p "$cache/bin"
  say "Downloading $1 $2 into $cache (seconds)"
  if has curl && curl -fsSL --connect-timeout 10 --max-time 300 -o "$scratch/archive" "$3"; then
    tar -xzf "$scratch/archive" -C "$scratch" && find "$scratch" -type f -name "$1" -exec mv {} "$cache/bin/" \;
  fi
  rm -rf "$scratch"
  hash -r
  is_version "$1" "$2"
}

# compile OPT_LEVEL CRATE VERSION OPTION...: optimizing is most of the wait, and Trunk needs none.
compile() {
  say "No prebuilt $2 could be had. Compiling it into $cache (up to 7 minutes on two cores)"
  CARGO_PROFILE_RELEASE_OPT_LEVEL=$1 CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --root "$cache" "$2" --version "$3" "${@:4}"
  hash -r
}

set_up_wasm_tools() {
  local host releases
  host=$(rustc --print host-tuple)
  releases=https://github.com/trunk-rs/trunk/releases/download
  is_version trunk $trunk_version ||
    download trunk $trunk_version "$releases/v$trunk_version/trunk-$host.tar.gz" ||
    compile 0 trunk $trunk_version --locked

  host=${host/x86_64-unknown-linux-gnu/x86_64-unknown-linux-musl}
  releases=https://github.com/wasm-bindgen/wasm-bindgen/releases/download
  is_version wasm-bindgen "$bindgen_version" ||
    download wasm-bindgen "$bindgen_version" "$releases/$bindgen_version/wasm-bindgen-$bindgen_version-$host.tar.gz" ||
    compile 1 wasm-bindgen-cli "$bindgen_version" --bin wasm-bindgen
}

set_up_node() {
  if ! has node || ! has npm; then apt_install "1 minute" nodejs npm; fi
  at_least "$(node -p process.versions.node)" 18.19 || fail "this needs Node.js 18.19 or later."
  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    say "Installing npm packages into node_modules (under a minute)"
    npm ci --no-audit --no-fund --ignore-scripts --loglevel=error
    cp package-lock.json node_modules/.installed-lock.json
  fi
}

set_up_site() {
  set_up_rust
  set_up_node
  set_up_wasm_tools
  has xz || apt_install "seconds" xz-utils
  # Trunk runs offline, so that it never downloads tools of its own.
  cargo fetch --quiet --locked
}

has_tex() { has kpsewhich && kpsewhich "$1" >/dev/null; }

set_up_tests() {
  set_up_site
  local missing=()
  [[ -n ${CHROMIUM:-} ]] || has chromium || has chromium-browser || has google-chrome || missing+=(chromium)
  [[ -n ${FIREFOX:-} ]] || has firefox-esr || has firefox || missing+=(firefox-esr)
  has coqc || missing+=(coq)
  has pdflatex && has_tex ebproof.sty || missing+=(texlive-science)
  has_tex xcolor.sty || missing+=(texlive-latex-recommended)
  has_tex lmodern.sty || missing+=(lmodern)
  has pdftotext || missing+=(poppler-utils)
  has shellcheck || missing+=(shellcheck)
  python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
  [[ ${#missing[@]} == 0 ]] || apt_install "up to 5 minutes" "${missing[@]}"

  if ! cargo clippy --version >/dev/null 2>&1 || ! cargo fmt --version >/dev/null 2>&1; then
    rustup component add clippy rustfmt || fail "this needs Rust's clippy and rustfmt."
  fi
  if ! "$cache/venv/bin/python3" -c 'import typst' 2>/dev/null; then
    say "Installing Python's typst package into $cache/venv (under a minute)"
    python3 -m venv --clear "$cache/venv"
    "$cache/venv/bin/pip" install --quiet --disable-pip-version-check typst
  fi
  export PATH=$cache/venv/bin:$PATH
}
