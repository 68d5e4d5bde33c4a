#!/usr/bin/env bash
# Bumps small workspaces, and has each ecosystem's own tool accept the result, frozen or offline: after a pre-release,
# after its final release, and after a major one. It needs a build, and the npm registry for pnpm, Yarn, Bun and
# changesets. A tool that is not installed is skipped. Debian has cargo, maven, bundler and python3-build, and
# conda-forge has deno, uv, ruby and kubernetes-helm. Name some tools to run only those.
set -euo pipefail
command=$(realpath "$(dirname "$0")/../../bin/bump.cjs")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npm install --silent --prefix "$scratch/tools" pnpm@10 @yarnpkg/cli-dist@4 bun @changesets/cli@2
export PATH=$scratch/tools/node_modules/.bin:$PATH DENO_NO_UPDATE_CHECK=1 UV_OFFLINE=1

put() { mkdir -p "$(dirname "$1")" && printf '%s\n' "${@:2}" >"$1"; }
major() { [[ $("$command" --major --strict --quiet "$@") == 2.0.0 ]]; }
# Runs a tool, which has to leave its lock file as bump wrote it.
keeps() { cp "$1" "$scratch/lock" && "${@:2}" && cmp "$1" "$scratch/lock"; }

# Takes the package $1 from 1.2.0 through three releases, and runs the rest of the line after each, with $version set.
rounds() {
  local step
  put .gitignore node_modules .yarn '.pnp.*' .venv target '*.tgz' && git init --quiet && git config user.name Test &&
    git config user.email test@example.org && git add --all && git commit --quiet --message start || return
  for step in '1.3.0-rc.1 --minor -P rc' '1.3.0 --release' '2.0.0 --major'; do
    version=${step%% *}
    # shellcheck disable=SC2086
    [[ $("$command" ${1:+--package "$1"} ${step#* } --commit ${strict---strict}) == "$version" ]] && "${@:2}" || return
  done
}

workspace() {
  put package.json '{ "name": "all", "private": true, "workspaces": ["kit/*"] }'
  put kit/wick/package.json '{ "name": "kit-wick", "version": "1.2.0" }'
  put kit/lamp/package.json '{ "name": "kit-lamp", "version": "4.0.0", "dependencies": { "kit-wick": "'"$1"'" } }'
  put kit/cord/package.json '{ "name": "kit-cord", "version": "0.1.0", "devDependencies": { "kit-wick": "'"$2"'" } }'
}
npm_accepts() { npm ci --offline && keeps package-lock.json npm install --offline; }
with_npm() { workspace ^1.2 1.2.0 && npm install && rounds kit-wick npm_accepts; }
pnpm_accepts() { pnpm install --frozen-lockfile --offline && keeps pnpm-lock.yaml pnpm install --offline --no-frozen-lockfile; }
with_pnpm() {
  workspace catalog: workspace:~1.2.0
  put pnpm-workspace.yaml 'packages: [kit/*]' 'linkWorkspacePackages: true' 'catalog:' '  kit-wick: ^1.2.0'
  pnpm install && rounds kit-wick pnpm_accepts
}
with_yarn() { workspace ^1.2 1.2.0 && touch yarn.lock && yarn install --no-immutable && rounds kit-wick yarn install --immutable; }
with_bun() { workspace ^1.2 1.2.0 && bun install && rounds kit-wick keeps bun.lock bun install --frozen-lockfile; }

deno_accepts() { keeps deno.lock deno install --frozen && deno run --cached-only lamp/mod.ts; }
with_deno() {
  put deno.json '{ "workspace": ["./lamp", "./wick"] }'
  put wick/deno.json '{ "name": "@kit/wick", "version": "1.2.0", "exports": "./mod.ts" }'
  put lamp/deno.json '{ "name": "@kit/lamp", "version": "4.0.0", "exports": "./mod.ts", "imports": { "wick": "jsr:@kit/wick@^1.2.0" } }'
  put wick/mod.ts && put lamp/mod.ts 'import "wick";'
  put deno.lock '{ "version": "5", "workspace": { "members": { "lamp": { "dependencies": ["jsr:@kit/wick@^1.2.0"] } } } }'
  rounds @kit/wick deno_accepts
}

with_cargo() {
  put Cargo.toml '[workspace]' 'resolver = "2"' 'members = ["wick", "lamp"]' '[workspace.dependencies]' 'wick = { path = "wick", version = "1.2" }'
  put wick/Cargo.toml '[package]' 'name = "wick"' 'version = "1.2.0"'
  put lamp/Cargo.toml '[package]' 'name = "lamp"' 'version = "4.0.0"' '[dependencies]' 'wick.workspace = true'
  put wick/src/lib.rs && put lamp/src/lib.rs
  cargo generate-lockfile --offline && rounds wick cargo metadata --locked --offline --format-version 1
}

with_uv() {
  put pyproject.toml '[tool.uv.workspace]' 'members = ["lamp", "wick"]' '[tool.uv.sources]' 'wick = { workspace = true }'
  put wick/pyproject.toml '[project]' 'name = "wick"' 'version = "1.2.0"'
  put lamp/pyproject.toml '[project]' 'name = "lamp"' 'version = "4.0.0"' 'dependencies = ["wick==1.2.*"]'
  uv lock && rounds wick uv lock --locked
}

# Maven builds a module after one that it takes from the reactor, and otherwise in the order of the list.
mvn_accepts() { mvn --batch-mode -o validate | grep -A9 "Building wick $version" | grep 'Building lamp'; }
with_mvn() {
  pom() { put "$1" "<project><modelVersion>4.0.0</modelVersion><groupId>kit</groupId><artifactId>$2</artifactId><version>$3</version>$4</project>"; }
  pom pom.xml all 9.0.0 '<packaging>pom</packaging><modules><module>lamp</module><module>wick</module></modules>'
  pom wick/pom.xml wick 1.2.0 ''
  # shellcheck disable=SC2016
  pom lamp/pom.xml lamp 4.0.0 '<properties><w>1.2.0</w></properties><dependencies><dependency><groupId>kit</groupId><artifactId>wick</artifactId><version>${w}</version></dependency></dependencies>'
  rounds wick mvn_accepts
}

bundle_accepts() { BUNDLE_FROZEN=true bundle list && keeps Gemfile.lock bundle install --local; }
with_bundle() {
  gemspec() { put "$1/$1.gemspec" "$3" 'Gem::Specification.new do |s|' "s.name = '$1'" "s.version = $2" 's.summary = "A part"' 's.authors = ["Test"]' "$4" end; }
  put wick/lib/wick/version.rb 'module Wick' '  VERSION = "1.2.0"' 'end'
  gemspec wick Wick::VERSION 'require_relative "lib/wick/version"' ''
  gemspec lamp '"4.0.0"' '' 's.add_dependency "wick", "~> 1.2"'
  put Gemfile 'path "." do' '  gem "lamp"' '  gem "wick"' end
  bundle install --local && rounds wick bundle_accepts
}

# Chart.lock has a digest, so bump's warning gives this command.
helm_accepts() { helm dependency update --skip-refresh && helm dependency build --skip-refresh && ls "charts/wick-$version.tgz"; }
with_helm() {
  put Chart.yaml 'apiVersion: v2' 'name: lamp' 'version: 4.0.0' 'dependencies:' '- name: wick' '  version: ~1.2.0' '  repository: file://parts/wick'
  put parts/wick/Chart.yaml 'apiVersion: v2' 'name: wick' 'version: 1.2.0'
  helm dependency update --skip-refresh && strict='' rounds wick helm_accepts
}

# The manifests have to come out as `changeset version` leaves them.
with_changeset() {
  member() { put "kit/$1/package.json" "$(node -p "JSON.stringify({ name: '$1', version: '$2', $3 }, null, 2)")"; }
  change() { put ".changeset/$1.md" --- "${@:2}" --- '' "The $1."; }
  put package.json '{ "name": "all", "private": true, "workspaces": ["kit/*"] }'
  member wick 1.2.0 '' && member oil 0.3.0 '' && member idle 1.0.0 ''
  member lamp 4.0.0 "dependencies: { wick: '^1.2.0', oil: '~0.3.0', idle: '^1.0.0' }"
  member desk 2.0.0 "dependencies: { lamp: '4.0.0' }" && member attic 3.0.0 "dependencies: { desk: '^2.0.0', wick: 'workspace:^' }"
  member shade 1.0.0 "dependencies: { oil: 'workspace:^' }" && member tester 5.0.0 "devDependencies: { wick: '1.2.0' }"
  change dimmer '"wick": minor' && change hum '"wick": patch' '"oil": major' && change nothing '"idle": none'
  put .changeset/config.json '{ "changelog": "@changesets/cli/changelog" }' && put .bump.json '{ "fragments": ".changeset" }'
  cp -r . ../theirs && (cd ../theirs && changeset version) && "$command" --all --auto --strict && diff -r -x CHANGELOG.md kit ../theirs/kit
}

with_pyproject-build() {
  put pyproject.toml '[project]' 'name = "lamp"' 'dynamic = ["version"]' '[tool.setuptools.dynamic]' 'version = { attr = "lamp.__version__" }'
  put src/lamp/__init__.py '__version__ = "1.2.0"'
  major && pyproject-build --sdist --no-isolation && ls dist/lamp-2.0.0.tar.gz
}

status=0
for tool in ${*:-npm pnpm yarn bun deno cargo uv mvn bundle helm changeset pyproject-build}; do
  if ! command -v "$tool" >/dev/null; then
    echo "skipped: $tool, which is not installed"
  elif (mkdir "$scratch/$tool" && cd "$scratch/$tool" && "with_$tool") >"$scratch/log" 2>&1; then
    echo "ok: $tool"
  else
    echo "FAILED: $tool" && cat "$scratch/log" && status=1
  fi
done
exit $status
