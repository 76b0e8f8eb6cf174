#!/bin/sh
# Replace the vendored KaTeX with a release from npm: tools/refresh_katex.sh [VERSION]
set -eu
version=${1:-0.19.1}
vendor=$(cd "$(dirname "$0")/../kbc/math/vendor" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
tar xzf "$(npm pack --silent "katex@$version")"
cp package/dist/katex.min.js package/dist/contrib/mhchem.min.js package/LICENSE "$vendor"
echo "$version" > "$vendor/VERSION"
