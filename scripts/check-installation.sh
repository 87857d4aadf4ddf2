#!/usr/bin/env bash
# Installs armdb in empty folders, from `npm pack`'s archive and from a git URL, and uses each as a newcomer would.
# Run it in a built checkout. The git installation is of HEAD. Name "archive" or "git" to check only that one.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset ARMDB

fail() {
  echo "check-installation: $*" >&2
  exit 1
}

# prints TEXT COMMAND...: the command succeeds, and its output holds the text.
prints() {
  local output
  output=$("${@:2}" 2>&1) || fail "${*:2} failed: $output"
  [[ $output == *"$1"* ]] || fail "${*:2} did not print $1: $output"
}

check_contents() {
  local compiled='dist/(index|(support|asl|schema|db|ingest|query|exec|codegen)/.+)\.(js|d\.ts)'
  local program='dist/bin/(armdb\.cjs|(sources|instructions|registers)\.(cjs|cache))|dist/starter\.db'
  local data='db/migrations/[^/]+\.sql|ingest/starter/[^/]+\.yaml|(ingest/prelude|exec/machine/asl)/[^/]+\.asl'
  local manual='package\.json|LICENSE|README\.md|docs/[^/]+\.md|examples/[^/]+'
  local stray
  stray=$(cd node_modules/armdb && find . -path ./node_modules -prune -o -type f -print |
    grep -Ev "^\./($compiled|$program|$data|$manual)$") || true
  [[ -z $stray ]] || fail "the package should not hold: $stray"
  prints "MIT" cat node_modules/armdb/LICENSE
}

check_command_line() {
  local armdb=node_modules/.bin/armdb
  prints "Data Abort" $armdb decode ESR_EL1 0x96000045
  prints "0x3f800000" $armdb exec "fcvtl v0.4s, v1.4h" --set V1=0x3c00 --json
  prints "$(node -p 'require("armdb/package.json").version')" $armdb --version
  $armdb build --quiet -o built.db
  prints '"msb":23' bash -o pipefail -c \
    "$armdb --db built.db sql \"SELECT msb FROM v_fields WHERE field = 'RMode'\" --json | tr -d ' '"
  $armdb --db built.db gen json FPCR >own.json
  $armdb build --quiet own.json
  prints "0xc00000" $armdb encode FPCR RMode=3
}

check_library() {
  cp "$checkout/test/support/installed-program.ts" program.ts
  # Without skipLibCheck, a declaration fails that needs a devDependency or a member marked @internal.
  local tsc=(node "$checkout/node_modules/typescript/bin/tsc" program.ts --strict --target es2022 --lib es2022)
  "${tsc[@]}" --module nodenext --outDir nodenext
  "${tsc[@]}" --module esnext --moduleResolution bundler --outDir bundler
  prints "the library works" node nodenext/program.js
  prints "the library works" node bundler/program.js
}

for way in ${*:-archive git}; do
  case $way in
    archive) package=$work/$(npm pack --ignore-scripts --silent --pack-destination "$work" | tail -n 1) ;;
    git) package=git+file://$checkout#$(git rev-parse HEAD) ;;
    *) fail "$way is neither archive nor git" ;;
  esac
  mkdir "$work/$way"
  cd "$work/$way"
  echo '{"private": true, "type": "module"}' >package.json
  npm install --no-audit --no-fund "$package"
  check_contents
  check_command_line
  check_library
  cd "$checkout"
  echo "check-installation: $way works"
done
