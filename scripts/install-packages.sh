#!/bin/sh
# Usage: install-packages.sh build|test|lint|minizinc|thesis|bench|fuzz|windows|aarch64...
# Installs the system packages that these jobs need and the machine lacks. A tool is judged by
# trying it, so one that was installed some other way counts.
set -eu

SWIPL=${SWIPL:-swipl}
CC=${CC:-cc}

has_command() {
  command -v "$1" >/dev/null 2>&1
}

has_header() {
  # shellcheck disable=SC2086 # CC may hold arguments.
  echo "#include <$1>" | $CC ${CPPFLAGS:-} -E -x c - >/dev/null 2>&1
}

# Debian's smallest SWI-Prolog package lacks these libraries.
has_prolog() {
  "$SWIPL" -f none -g 'exists_source(library(plunit)), exists_source(library(archive))' -t halt \
    </dev/null >/dev/null 2>&1
}

has_venv() {
  python3 -c 'import ensurepip, venv' >/dev/null 2>&1
}

# Prints the Debian packages that job $1 lacks.
missing_for() {
  case $1 in
  build)
    has_prolog || echo swi-prolog-nox
    has_command make || echo make
    has_header stdlib.h || echo gcc libc6-dev
    ;;
  test)
    has_header CUnit/Basic.h || echo libcunit1-dev
    has_command git || echo git
    ;;
  lint)
    for tool in clang-format clang-tidy shellcheck; do
      has_command "$tool" || echo "$tool"
    done
    has_venv || echo python3-venv
    ;;
  minizinc)
    has_command minizinc || echo minizinc
    ;;
  thesis)
    has_command cadical || echo cadical
    has_header cvode/cvode.h || echo libsundials-dev
    ;;
  bench)
    has_command minizinc || echo minizinc
    has_command fzn-gecode || echo flatzinc
    env time --version >/dev/null 2>&1 || echo time
    has_venv || echo python3-venv
    ;;
  fuzz)
    has_command clang || echo clang
    [ -f "$(clang -print-runtime-dir 2>/dev/null)/libclang_rt.fuzzer-$(uname -m).a" ] ||
      echo libclang-rt-dev
    ;;
  windows)
    has_command x86_64-w64-mingw32-gcc-posix || echo gcc-mingw-w64-x86-64-posix
    ;;
  aarch64)
    echo '#include <stdlib.h>' | aarch64-linux-gnu-gcc -E -x c - >/dev/null 2>&1 ||
      echo gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    has_command qemu-aarch64 || echo qemu-user
    ;;
  *)
    echo "Unknown job '$1': expected build, test, lint, minizinc, thesis, bench, fuzz, windows" \
      "or aarch64." >&2
    exit 2
    ;;
  esac
}

# Sets $missing to the packages that the given jobs lack.
find_missing() {
  missing=
  for job in "$@"; do
    packages=$(missing_for "$job")
    for package in $packages; do
      missing="${missing:+$missing }$package"
    done
  done
}

die() {
  echo "$1" >&2
  exit 1
}

find_missing "$@"
[ -n "$missing" ] || exit 0

has_command apt-get ||
  die "This system has no apt-get. Install its equivalents of these Debian packages: $missing"

sudo=
if [ "$(id -u)" -ne 0 ]; then
  has_command sudo || die "Packages are missing. As root, run: apt-get install $missing"
  sudo=sudo
fi

echo "Installing missing packages with ${sudo:+sudo }apt-get: $missing"
# One broken package source should not stop an installation from the others.
$sudo apt-get -q update || echo "apt-get update failed; trying the package lists as they are." >&2
# shellcheck disable=SC2086 # One word for each package.
$sudo env DEBIAN_FRONTEND=noninteractive apt-get -q -y install --no-install-recommends $missing ||
  die "Could not install: $missing"
installed=$missing

find_missing "$@"
[ -z "$missing" ] ||
  die "Installed, but still not usable with SWIPL=$SWIPL and CC=$CC: $missing"
echo "Installed: $installed"
