- id: bindwatch
  name: bindwatch
  description: Stops a commit that makes an unedited D call reach a different function.
  entry: bindwatch check --staged
  language: node
  pass_filenames: false
  # A deleted file can rebind a call too, and `files` never matches one.
  always_run: true
  stages: [pre-commit, pre-merge-commit]
  minimum_pre_commit_version: "3.2.0"
