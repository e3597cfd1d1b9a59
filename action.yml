name: bindwatch
description: Reports changes to D code that make an unedited call reach a different function.
branding:
  icon: git-pull-request
  color: red

inputs:
  token:
    description: Reads the repository. If it may write, it also posts review comments and a check run.
    default: ${{ github.token }}
  comment-author:
    description: The login that the token comments as, by which earlier comments are recognised.
    default: github-actions[bot]
  registry-url:
    description: The dub registry to download dependencies from.
    default: https://code.dlang.org
  rerun-workflow:
    description: After a reply that accepts a finding, the workflow whose run for the pull request is repeated.
    default: bindwatch.yml
  cache:
    description: Whether to keep parsed files and downloads in the repository's Actions cache.
    default: "true"

outputs:
  conclusion:
    description: "`success`, `neutral`, `failure` or `cancelled`."
  dependents-conclusion:
    description: The same for the check of dependents. Empty if the config names none.

runs:
  using: node24
  main: scripts/action.mjs
  post: scripts/action-post.mjs
