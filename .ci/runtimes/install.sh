#!/usr/bin/env bash
# Installs the other runtimes and compilers into this folder's node_modules.
set -euo pipefail
cd "$(dirname "$0")"

if ! command -v micromamba >/dev/null; then
  echo 'micromamba is not on the PATH. Install it, and run this again: it fetches Node 24 from conda-forge.' >&2
  exit 1
fi

npm ci --ignore-scripts --loglevel=error
# Node's makers publish no build on npm.
micromamba create --yes --quiet --prefix "$PWD/node_modules/node-24" --override-channels --channel conda-forge nodejs=24
