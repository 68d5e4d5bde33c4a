# Releases a small project with the packaged command, which has to bring its own git.
{
  lib,
  bump,
  git,
  runCommand,
}:
runCommand "bump-release" { nativeBuildInputs = [ bump ]; } ''
  export HOME=$TMPDIR
  git() { ${lib.getExe git} "$@"; }
  test "$(bump --version)" = ${bump.version}
  test "$(bump 1.2.3-dev --minor)" = 1.3.0-dev

  git init --quiet lamp
  cd lamp
  git config user.name Test
  git config user.email test@example.org
  echo '{:version :1.0.0}' > lamp.fnl
  bump init
  bump add added 'A dimmer.'
  git add --all
  git commit --quiet --message start
  test "$(bump --auto --tag)" = 1.1.0
  git show v1.1.0:lamp.fnl | grep :1.1.0
  touch $out
''
