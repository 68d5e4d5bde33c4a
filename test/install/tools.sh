#!/usr/bin/env bash
# Bumps small workspaces, and has each ecosystem's own tool accept the result, frozen or offline: after a pre-release,
# after its final release, and after a major one. It needs a build, and the npm registry for pnpm, Yarn, Bun,
# changesets and remark-cli. pnpm 12 and changesets 3 need Node.js 22.
# A tool that is not installed is skipped. Debian has cargo, maven, bundler and python3-build, and
# conda-forge has deno, uv, ruby, kubernetes-helm, dart-sdk, go, powershell and towncrier.
# Name some tools to run only those.
set -euo pipefail
command=$(realpath "$(dirname "$0")/../../bin/bump.cjs")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npm install --silent --prefix "$scratch/tools" pnpm@12 @yarnpkg/cli-dist@4 bun @changesets/cli@3 remark-cli
npm install --silent --prefix "$scratch/older" pnpm@10
mkdir "$scratch/bin" && ln -s "$scratch/older/node_modules/.bin/pnpm" "$scratch/bin/pnpm10"
export PATH=$scratch/bin:$scratch/tools/node_modules/.bin:$PATH DENO_NO_UPDATE_CHECK=1 UV_OFFLINE=1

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
with_pnpm10() { pnpm() { pnpm10 "$@"; } && with_pnpm; }
with_yarn() { workspace ^1.2 1.2.0 && touch yarn.lock && yarn install --no-immutable && rounds kit-wick yarn install --immutable; }
with_bun() {
  workspace ^1.2 catalog:
  put package.json '{ "name": "all", "private": true, "workspaces": ["kit/*"], "catalog": { "kit-wick": "^1.2.0" } }'
  bun install && rounds kit-wick keeps bun.lock bun install --frozen-lockfile
}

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
  put package-lock.json '{}'
  change dimmer '"wick": minor' && change hum '"wick": patch' '"oil": major' && change nothing '"idle": none'
  put .changeset/config.json '{ "changelog": "@changesets/cli/changelog" }' && put .bump.json '{ "fragments": ".changeset" }'
  cp -r . ../theirs && (cd ../theirs && changeset version) && "$command" --all --auto --strict && diff -r -x CHANGELOG.md kit ../theirs/kit
}

with_pyproject-build() {
  put pyproject.toml '[project]' 'name = "lamp"' 'dynamic = ["version"]' '[tool.setuptools.dynamic]' 'version = { attr = "lamp.__version__" }'
  put src/lamp/__init__.py '__version__ = "1.2.0"'
  major && pyproject-build --sdist --no-isolation && ls dist/lamp-2.0.0.tar.gz
}

dart_accepts() { (cd example && keeps pubspec.lock dart pub get --offline --enforce-lockfile); }
with_dart() {
  put pubspec.yaml 'name: lamp' 'version: 1.2.0' 'environment: { sdk: ^3.0.0 }'
  put example/pubspec.yaml 'name: show' 'publish_to: none' 'environment: { sdk: ^3.0.0 }' 'dependencies:' '  lamp:' '    path: ..'
  (cd example && dart pub get --offline && put .gitignore .dart_tool) && rounds '' dart_accepts
}

# Go reads the module in a subfolder from this repository, by the tag that bump made.
with_go() {
  put wick/go.mod 'module example.org/kit.git/wick' 'go 1.21' && put wick/wick.go 'package wick' && put wick/VERSION 0.3.0
  git init --quiet && git config user.name Test && git config user.email test@example.org && git add --all &&
    git commit --quiet --message start && "$command" wick minor --tag --strict || return
  put "$scratch/gitconfig" "[url \"$PWD\"]" 'insteadOf = https://example.org/kit.git' 'insteadOf = https://example.org/kit' '[protocol]' 'allow = never' '[protocol "file"]' 'allow = always'
  put ../user/go.mod 'module user' && cd ../user &&
    GIT_CONFIG_GLOBAL=$scratch/gitconfig GOPATH=$scratch/gopath GOFLAGS=-modcacherw GOPRIVATE=example.org \
      go list -m example.org/kit.git/wick@latest | grep ' v0.4.0$'
}

pwsh_accepts() {
  # shellcheck disable=SC2016
  [[ $(pwsh -NoProfile -Command '$m = Test-ModuleManifest Lamp.psd1; "$($m.Version)-$($m.PrivateData.PSData.Prerelease)".TrimEnd("-")') == "${version/rc./rc}" ]]
}
with_pwsh() {
  put Lamp.psd1 '@{' "  ModuleVersion = '1.2.0'" "  PrivateData = @{ PSData = @{ Prerelease = '' } }" '}'
  rounds '' pwsh_accepts
}

# The same entries under the same titles: each line of the release, without its marks, its number and its stop.
with_towncrier() {
  lines() { sed -n '/1\.3\.0/,/1\.2\.0/p' "$1" | grep -v '1\.[23]\.0' | sed -E 's/^#+ //; s/\(?\[?#[0-9]+.*//; s/[ .]+$//; /^$/d'; }
  put pyproject.toml '[project]' 'name = "lamp"' 'version = "1.2.0"' '[tool.towncrier]' 'directory = "news"' 'filename = "CHANGELOG.md"' \
    'start_string = "<!-- towncrier release notes start -->\n"' 'title_format = "## {version} ({project_date})"' 'ignore = ["howto.md", "docs"]' \
    '[[tool.towncrier.section]]' 'name = ""' 'path = ""' '[[tool.towncrier.section]]' 'name = "Manual"' 'path = "docs"' \
    '[[tool.towncrier.type]]' 'directory = "api"' 'name = "Interface"' 'showcontent = true' \
    '[[tool.towncrier.type]]' 'directory = "bugfix"' 'name = "Repairs"' 'showcontent = true'
  put CHANGELOG.md '# Changelog' '' '<!-- towncrier release notes start -->' '' '## 1.2.0 (2030-01-15)' '' '### Repairs' '' '- No hum. (#2)'
  put .bump.json '{ "fragments": "news" }' && put news/howto.md 'One file for each change.'
  put news/10.api.md 'No braid.' && put news/11.bugfix.md 'No flicker.' && put news/docs/12.bugfix.md 'No typo.'
  "$command" add fixed 'No buzz.' && cp -r . ../towncriers && (cd ../towncriers && towncrier build --yes --version 1.3.0) &&
    "$command" minor --strict && test -e news/howto.md && diff <(lines CHANGELOG.md) <(lines ../towncriers/CHANGELOG.md)
}

with_remark() {
  mkdir node_modules && ln -s "$(dirname "$command")/.." node_modules/bump.ts
  put CHANGELOG.md '## Unreleased' '' '- A dimmer.' '' '## 1.2.0' '' '- A switch.'
  remark CHANGELOG.md --use 'bump.ts/remark=steps:[{type:"minor"}]' | grep -x '## 1.3.0'
}

status=0
for tool in ${*:-npm pnpm pnpm10 yarn bun deno cargo uv mvn bundle helm changeset pyproject-build dart go pwsh towncrier remark}; do
  if ! command -v "$tool" >/dev/null; then
    echo "skipped: $tool, which is not installed"
  elif (mkdir "$scratch/$tool" && cd "$scratch/$tool" && "with_$tool") >"$scratch/log" 2>&1; then
    echo "ok: $tool"
  else
    echo "FAILED: $tool" && cat "$scratch/log" && status=1
  fi
done
exit $status
