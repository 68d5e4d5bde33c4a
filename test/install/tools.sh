#!/usr/bin/env bash
# Bumps small projects, and has each ecosystem's own tool accept the result. It needs a build, and the npm registry for
# pnpm, Yarn and Bun. A tool that is not installed is skipped: Debian has cargo, maven, bundler and python3-build.
set -euo pipefail
command=$(realpath "$(dirname "$0")/../../bin/bump.cjs")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npm install --silent --prefix "$scratch/tools" pnpm@10 @yarnpkg/cli-dist@4 bun
PATH=$scratch/tools/node_modules/.bin:$PATH

put() { mkdir -p "$(dirname "$1")" && printf '%s\n' "${@:2}" >"$1"; }
major() { [[ $("$command" --major --strict --quiet "$@") == 2.0.0 ]]; }
# Runs a tool, which has to leave its lock file as bump wrote it.
keeps() { cp "$1" "$scratch/lock" && "${@:2}" && cmp "$1" "$scratch/lock"; }

workspace() {
  put package.json '{ "name": "all", "private": true, "workspaces": ["kit/*"] }'
  put kit/wick/package.json '{ "name": "kit-wick", "version": "1.2.0" }'
  put kit/lamp/package.json '{ "name": "kit-lamp", "version": "1.2.0", "dependencies": { "kit-wick": "'"$1"'^1.2.0" } }'
  put kit/cord/package.json '{ "name": "kit-cord", "version": "1.2.0", "devDependencies": { "kit-wick": "'"$1"'1.2.0" } }'
}
with_npm() { workspace '' && npm install && major && npm ci && keeps package-lock.json npm install; }
with_pnpm() {
  workspace workspace: && put pnpm-workspace.yaml 'packages: [kit/*]'
  pnpm install && major && pnpm install --frozen-lockfile
}
with_yarn() { workspace '' && touch yarn.lock && yarn install --no-immutable && major && yarn install --immutable; }
with_bun() { workspace '' && bun install && major && keeps bun.lock bun install --frozen-lockfile; }

with_cargo() {
  put Cargo.toml '[workspace]' 'resolver = "2"' 'members = ["wick", "lamp"]' '[workspace.package]' 'version = "1.2.0"'
  put wick/Cargo.toml '[package]' 'name = "wick"' 'version.workspace = true'
  put lamp/Cargo.toml '[package]' 'name = "lamp"' 'version.workspace = true' '[dependencies]' 'wick = { path = "../wick", version = "1.2" }'
  put wick/src/lib.rs && put lamp/src/lib.rs
  cargo generate-lockfile --offline && major && cargo metadata --locked --offline --format-version 1 | grep '"version":"2.0.0"'
}

with_mvn() {
  pom() { put "$1" "<project><modelVersion>4.0.0</modelVersion><artifactId>$2</artifactId>$3</project>"; }
  local parent='<parent><groupId>kit</groupId><artifactId>all</artifactId><version>1.2.0</version></parent>'
  pom pom.xml all '<groupId>kit</groupId><version>1.2.0</version><packaging>pom</packaging><modules><module>wick</module><module>lamp</module></modules>'
  pom wick/pom.xml wick "$parent"
  pom lamp/pom.xml lamp "$parent<dependencies><dependency><groupId>kit</groupId><artifactId>wick</artifactId><version>1.2.0</version></dependency></dependencies>"
  major && mvn --batch-mode -o validate | grep 'Building lamp 2.0.0'
}

with_bundle() {
  put lib/lamp/version.rb 'module Lamp' '  VERSION = "1.2.0"' 'end'
  put lamp.gemspec 'require_relative "lib/lamp/version"' 'Gem::Specification.new do |s|' \
    '  s.name = "lamp"' '  s.version = Lamp::VERSION' '  s.summary = "A lamp"' '  s.authors = ["Test"]' 'end'
  put Gemfile gemspec
  bundle install --local && major && BUNDLE_FROZEN=true bundle list | grep 'lamp (2.0.0)' &&
    "$command" -P rc && keeps Gemfile.lock bundle install --local
}

with_pyproject-build() {
  put pyproject.toml '[project]' 'name = "lamp"' 'dynamic = ["version"]' '[tool.setuptools.dynamic]' 'version = { attr = "lamp.__version__" }'
  put src/lamp/__init__.py '__version__ = "1.2.0"'
  major && pyproject-build --sdist --no-isolation && ls dist/lamp-2.0.0.tar.gz
}

status=0
for tool in npm pnpm yarn bun cargo mvn bundle pyproject-build; do
  if ! command -v "$tool" >/dev/null; then
    echo "skipped: $tool, which is not installed"
  elif (mkdir "$scratch/$tool" && cd "$scratch/$tool" && "with_$tool") >"$scratch/log" 2>&1; then
    echo "ok: $tool"
  else
    echo "FAILED: $tool" && cat "$scratch/log" && status=1
  fi
done
exit $status
