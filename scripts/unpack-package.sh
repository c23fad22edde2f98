#!/bin/sh
# Usage: unpack-package.sh PACKAGE ARCHITECTURE DIRECTORY
# Unpacks a Debian package for another processor into DIRECTORY. Installing it would add that
# architecture to the whole system, so apt works on package lists of its own, and needs no root.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/lists/partial" "$work/cache" "$3"
: >"$work/status"

private_apt() {
  apt-get -qq -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" \
    -o Dir::State::Lists="$work/lists" -o Dir::State::status="$work/status" \
    -o Dir::Cache="$work/cache" "$@"
}

architecture=$2
# One broken package source should not stop a download from the others.
private_apt update || echo "apt-get update failed; trying the lists that it got." >&2
(cd "$work" && private_apt download "$1")
dpkg-deb -x "$work"/*.deb "$3"
