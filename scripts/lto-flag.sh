#!/bin/sh
# Usage: lto-flag.sh COMPILER...
# Prints a link-time optimisation flag with which the compiler can link a shared library, if any.
# Accepting the flag is not enough: the linker may lack the plugin.
set -eu

dir=$(mktemp -d)
trap 'rm -rf "$dir"' EXIT
echo 'int probe(void) { return 0; }' >"$dir/probe.c"

for flag in -flto=auto -flto; do
  if "$@" "$flag" -Werror -fPIC -shared -o "$dir/probe.so" "$dir/probe.c" >/dev/null 2>&1; then
    echo "$flag"
    break
  fi
done
