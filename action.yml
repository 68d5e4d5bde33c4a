name: bump
description: Bump a project's SemVer version and cut its changelog, changing nothing else
branding:
  icon: chevrons-up
  color: green

inputs:
  targets:
    description: A version, or files and folders, one a line. The default is the project in the working directory.
    default: ""
  steps:
    description: Steps and options, as in "--auto --tag --push". Quotes group words, and nothing is expanded.
    default: ""
  message:
    description: The commit message, with {version}. It may hold any text.
    default: ""
  working-directory:
    description: The folder to run in.
    default: .

outputs:
  version:
    description: The new version.
  previous:
    description: The version before. Empty for a first release.
  tag:
    description: The tag's name, or the first of several. Empty if none was made, as in a dry run.
  released:
    description: '"true" if a release was made or proposed. "false" in a dry run, and where --no-empty found nothing.'
  branch:
    description: The branch that --branch made. Empty if there is none.
  prerelease:
    description: '"true" if the new version has a label, else "false".'
  notes:
    description: The release notes, in the changelog's markup.
  notes-file:
    description: The path of a file that holds the release notes.
  packages:
    description: The released packages as a JSON list, each with name, folder, previous, version, tag and notes.

runs:
  using: node24
  main: scripts/action.mjs
