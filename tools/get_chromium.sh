#!/bin/sh
# Make sure that the tests have a browser: keep the one that is there, or else install Debian's.
set -eu

[ -n "${KBC_CHROMIUM:-}" ] && exit 0
for name in chromium chromium-browser google-chrome google-chrome-stable; do
    command -v "$name" >/dev/null && exit 0
done

advice="Install Chromium or Chrome and put it on PATH, or set KBC_CHROMIUM to its path."
if ! grep -qsx 'ID=debian' /etc/os-release; then
    echo "The browser tests need Chromium. $advice" >&2
    exit 1
fi

as_root=""
[ "$(id -u)" -eq 0 ] || as_root="sudo"
echo "The browser tests need Chromium: installing Debian's package." >&2
# One unreachable source fails the update, though the package may well come from another.
$as_root apt-get update -qq || true
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium fonts-dejavu-core || {
    echo "Chromium could not be installed. $advice" >&2
    exit 1
}
