#!/usr/bin/env bash
# Builds the Dockerfile with buildah and releases a mounted project with the image. It needs no Docker engine and no
# image registry: the base is Debian from debootstrap, with this machine's Node.js. Run it as root on Debian, with
# buildah and debootstrap installed. MIRROR names a Debian mirror, and ROOTFS a finished debootstrap to start from.
set -euo pipefail
cd "$(dirname "$0")/../.."
export STORAGE_DRIVER=vfs BUILDAH_ISOLATION=chroot
scratch=$(mktemp -d)
chmod 755 "$scratch"
trap 'rm -rf "$scratch"' EXIT
buildah() { command buildah --root "$scratch/store" --runroot "$scratch/run" "$@"; }

make_base() {
  local root=$scratch/rootfs npm box
  # shellcheck source=/dev/null
  if [[ -n ${ROOTFS-} ]]; then cp -a "$ROOTFS" "$root"; else
    debootstrap --variant=minbase "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$root" ${MIRROR:+"$MIRROR"}
  fi
  npm=$(dirname "$(dirname "$(realpath "$(command -v npm)")")")
  mkdir -p "$root/usr/local/lib/node_modules" "$root/usr/local/etc"
  cp -L "$(command -v node)" "$root/usr/local/bin/node"
  cp -a "$npm" "$root/usr/local/lib/node_modules/npm"
  ln -s ../lib/node_modules/npm/bin/npm-cli.js "$root/usr/local/bin/npm"
  # The build reaches the registry as this machine does.
  cp /etc/ssl/certs/ca-certificates.crt "$root/usr/local/etc/ca.crt"
  printf 'registry=%s\ncafile=/usr/local/etc/ca.crt\n' "$(npm config get registry)" >"$root/usr/local/etc/npmrc"
  box=$(buildah from scratch)
  buildah add --quiet "$box" "$root" /
  buildah config --env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$box"
  buildah commit --quiet --rm "$box" bump-base
}

expect() {
  if [[ $3 == *"$2"* ]]; then echo "ok: $1"; else
    printf 'FAILED: %s\nexpected: %s\ngot: %s\n' "$1" "$2" "$3"
    exit 1
  fi
}

make_base
buildah build --pull-never --build-arg BASE=bump-base --tag bump .
box=$(buildah from --pull-never bump)
work=$scratch/work
# As user $1. `buildah run` ignores the entry point, so that is checked apart.
run() { buildah run --user "$1" --volume "$work:/work" "$box" -- "${@:2}" 2>&1 || echo "exit status $?"; }

mkdir "$work"
printf '# Changelog\n\n## Unreleased\n\n- A dimmer.\n\n## 1.0.0 - 2024-01-15\n\n- A lamp.\n' >"$work/CHANGELOG.md"
git -C "$work" init --quiet
git -C "$work" config user.name Test
git -C "$work" config user.email test@example.org
git -C "$work" add --all
git -C "$work" commit --quiet --message start
chown -R 4321:4321 "$work"

config='{{.OCIv1.Config.Entrypoint}} {{.OCIv1.Config.Cmd}} {{.OCIv1.Config.WorkingDir}}'
expect 'the entry point' '[bump] [--help] /work' "$(buildah inspect --type image --format "$config" bump)"
expect 'a version' '1.3.0-dev' "$(run 4321:4321 bump 1.2.3-dev --minor)"
expect 'a release by a user with no name' 'tagged: v1.1.0' "$(run 4321:4321 bump --minor --tag --date 2031-03-02)"
expect 'its heading' '## 1.1.0 - 2031-03-02' "$(cat "$work/CHANGELOG.md")"
signs='export GNUPGHOME=$(mktemp -d)
  gpg --batch --passphrase "" --quick-generate-key "Test <test@example.org>" && bump -P rc --tag --sign && git verify-tag v1.1.1-rc.1
  gpgconf --kill all; git reset --quiet --hard v1.1.0'
expect 'a tag signed with a GPG key' 'Good signature' "$(run 4321:4321 sh -c "$signs")"
expect "git's distrust, as root" 'add --user' "$(run 0:0 bump --patch --tag)"
expect 'a bump as root' '1.1.0 -> 1.1.1' "$(run 0:0 bump --patch)"
expect 'the owner of every file' '<>' "<$(find "$work" ! -uid 4321 -o ! -gid 4321)>"
expect 'a user who may not write' 'No file was changed' "$(run 999:999 bump --patch)"
echo "bump takes $(run 0:0 du -sh /opt/bump | cut -f1) of the image."
