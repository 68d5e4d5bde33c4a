#!/usr/bin/env bash
# Evaluates, builds and runs the flake with ./stand-in in place of nixpkgs. It needs nix (Debian's nix-bin will do),
# node, npm and git, and the right to write to /nix. With nixpkgs in reach, `nix flake check` is the better test.
set -euo pipefail
cd "$(dirname "$0")/../.."
export NIX_CONFIG='experimental-features = nix-command flakes
sandbox = false
build-users-group =
substituters =
max-jobs = auto'
npm_config_registry=$(npm config get registry)
export npm_config_registry
flags=(--impure --no-write-lock-file --override-input nixpkgs "path:$PWD/test/nix/stand-in")

# This reads flake.lock as it stands, and fails if it does not fit flake.nix.
nix flake metadata --no-update-lock-file
nix flake check "${flags[@]}"
test "$(nix run "${flags[@]}" . -- 1.2.3-dev --minor)" = 1.3.0-dev
package=$(nix eval "${flags[@]}" --raw .#default)
for pair in 'default bump' 'default bump-ts' 'bump-ts bump-ts'; do
  overlaid=$(nix eval "${flags[@]}" --raw ".#overlays.${pair% *}" --apply "overlay:
    let pkgs = import $PWD/test/nix/stand-in/pkgs.nix (import $PWD/test/nix/stand-in/lib.nix) builtins.currentSystem;
    in (overlay pkgs pkgs).${pair#* }.outPath")
  test "$overlaid" = "$package"
done
echo 'The flake evaluates, builds and runs.'
