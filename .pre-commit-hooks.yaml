- id: bump-check
  name: bump check
  description: Report versions that disagree and faults in the changelog
  entry: bump check
  language: node
  # The project's files are checked against each other, whichever of them changed.
  pass_filenames: false
  always_run: true
