#!/usr/bin/env bash
# Installs the package outside the checkout, from its tarball and from a git URL, and uses it as a user would.
# The git URL gives the last commit, so commit first.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

try() {
  mkdir "$work/$1"
  cd "$work/$1"
  echo '{"name": "user", "private": true, "type": "module"}' > package.json
  npm install --no-audit --no-fund --silent "$2"
  local platter=node_modules/.bin/platter samples=node_modules/platter/samples
  test "$($platter --version)" = "$(node -p "require('$checkout/package.json').version")"
  $platter decode $samples/bank.img | $platter encode - -o - | cmp - $samples/bank.img
  mkdir shelf && cp $samples/bank.img shelf && $platter survey shelf -o survey
  $platter report $samples/bank.img -o bank.html
  $platter workbench -o - | cmp - node_modules/platter/dist/workbench.html
  test "$(ls node_modules/platter | grep -v node_modules | LC_ALL=C sort | xargs)" = "LICENSE README.md dist docs package.json samples schemas"
  cp "$checkout/test/package/consumer.ts" .
  "$checkout/node_modules/.bin/tsc" --strict --module nodenext --target es2022 consumer.ts
  node consumer.js
  echo "installed from the $1: passed"
}

tarball=$(cd "$checkout" && npm pack --silent --pack-destination "$work" | tail -n 1)
try tarball "$work/$tarball"
try repository "git+file://$checkout"
