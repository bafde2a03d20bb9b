#!/usr/bin/env bash
# Runs tests with another version of Prisma and its adapters: scripts/with-prisma.sh 6.19.3 test/foreign
set -euo pipefail

version=$1
TEST_PRISMA=$(mktemp -d)
export TEST_PRISMA
trap 'rm -rf "$TEST_PRISMA"' EXIT

npm install --prefix "$TEST_PRISMA" --ignore-scripts --no-audit --no-fund \
  {prisma,@prisma/client,@prisma/adapter-{pg,mariadb,libsql,better-sqlite3}}@"$version"
# The checkout's is compiled already, and two copies of SQLite in one process would undo each other's locks.
rm -rf "$TEST_PRISMA/node_modules/better-sqlite3"
ln -s "$PWD/node_modules/better-sqlite3" "$TEST_PRISMA/node_modules/"

npx vitest run --config test/database/connections/vitest.config.js "${@:2}"
