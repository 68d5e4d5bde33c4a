#!/usr/bin/env bash
# Installs what is committed in each way that the manual gives, outside the checkout, and runs the result. It needs the
# npm registry. The hook is tried if pre-commit is installed.
set -euo pipefail
cd "$(dirname "$0")/../.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone --quiet . "$scratch/source"
cd "$scratch"

# A changelog and an option load the lazy chunks too.
releases() { [[ $("$1" "$scratch/source/examples/lamp" --auto --dry-run --quiet) == *'+## [1.2.0] - '* ]]; }
imports() { node -e "import('bump.ts').then((it) => assert.equal(it.bumpMinor('1.2.3'), '1.3.0'))"; }

git clone --quiet source clone
(cd clone && npm install --global --prefix "$scratch/linked" . >/dev/null)
releases linked/bin/bump
echo 'ok: a clone, globally'

for source in "$scratch/$(cd clone && npm pack --silent --pack-destination ..)" "git+file://$scratch/source"; do
  folder=$(mktemp -d "$scratch/use-XXXX")
  npm install --global --prefix "$folder/global" "$source" >/dev/null
  releases "$folder/global/bin/bump"
  (cd "$folder/global/lib" && imports)
  (
    cd "$folder"
    echo '{ "type": "module" }' >package.json
    npm install "$source" >/dev/null
    releases node_modules/.bin/bump
    imports
    echo "import { planBump } from 'bump.ts'; export const next: string = (await planBump()).version;" >use.ts
    "$scratch/clone/node_modules/.bin/tsc" --noEmit --strict --module nodenext use.ts
  )
  echo "ok: ${source/$scratch/}, globally and locally, with the library and its types"
done

if command -v pre-commit >/dev/null; then
  cp -r source/examples/lamp hooked
  cd hooked
  git init --quiet
  git add --all
  export PRE_COMMIT_HOME=$scratch/hooks
  pre-commit try-repo "$scratch/source" bump-check
  echo 9.9.9 >VERSION
  [[ $(pre-commit try-repo "$scratch/source" bump-check) == *'says 9.9.9'* ]]
  echo 'ok: the pre-commit hook'
else
  echo 'skipped: the hook, as pre-commit is not installed'
fi
