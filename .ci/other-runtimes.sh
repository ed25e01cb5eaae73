#!/usr/bin/env bash
# Runs the tests on Node 24 with graphql 17, in a copy of the checkout, and the demo on Bun.
set -euo pipefail
cd "$(dirname "$0")/.."
(cd .ci/runtimes && npm ci --ignore-scripts --loglevel=error)
runtimes=$PWD/.ci/runtimes/node_modules

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
tar -c --exclude=./.git --exclude=./.ci/runtimes --exclude=./bench/node_modules --exclude=./node_modules/graphql . | tar -x -C "$copy"
cp -r "$runtimes/graphql" "$copy/node_modules/graphql"
(
  cd "$copy"
  export PATH=$runtimes/node-linux-x64/bin:$PATH
  node -p '`Node ${process.version} with graphql ${require("graphql").version}`'
  # Apollo Server 5 and Mercurius 16 need graphql 16.
  node node_modules/vitest/vitest.mjs run --project unit --exclude test/contract/real-servers.test.ts --reporter=dot
)

echo "Bun $("$runtimes/@oven/bun-linux-x64/bin/bun" --version)"
"$runtimes/@oven/bun-linux-x64/bin/bun" examples/demo.ts
