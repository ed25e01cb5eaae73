#!/usr/bin/env bash
# Runs the tests on Node 24 with graphql 17 and React 18, in a copy of the checkout, the demo on Bun, and the type tests
# on TypeScript 5.9 and 7. Needs .ci/runtimes/install.sh to have run.
set -euo pipefail
cd "$(dirname "$0")/.."
runtimes=$PWD/.ci/runtimes/node_modules

copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
tar -c --exclude=./.git --exclude=./.ci/runtimes --exclude=./bench/node_modules . | tar -x -C "$copy"
for name in graphql react react-dom scheduler; do
  rm -rf "$copy/node_modules/$name"
  cp -r "$runtimes/$name" "$copy/node_modules/$name"
done
(
  cd "$copy"
  export PATH=$runtimes/node-24/bin:$PATH
  node -p '`Node ${process.version} with graphql ${require("graphql").version} and React ${require("react").version}`'
  # Apollo Server 5 and Mercurius 16 need graphql 16.
  rm test/contract/real-servers.test.ts
  node node_modules/vitest/vitest.mjs run --project unit --reporter=dot
)

for version in 5 7; do
  node "$runtimes/typescript-$version/bin/tsc" --version
  node "$runtimes/typescript-$version/bin/tsc" --project test/tsconfig.types.json
done

echo "Bun $("$runtimes/@oven/bun-linux-x64/bin/bun" --version)"
"$runtimes/@oven/bun-linux-x64/bin/bun" examples/demo.ts
