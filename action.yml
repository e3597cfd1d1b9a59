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

outputs:
  conclusion:
    description: "`success`, `neutral`, `failure` or `cancelled`."
    value: ${{ steps.check.outputs.conclusion }}

runs:
  using: composite
  steps:
    # The parser is native code, so it is compiled here. This runs in the action's own folder, never in the
    # pull request's, and without the token. `npm ci` also builds dist/.
    - name: Build bindwatch
      shell: bash
      working-directory: ${{ github.action_path }}
      run: |
        if ! node -e 'const [major, minor] = process.versions.node.split(".").map(Number); process.exit(major * 100 + minor >= 2018 ? 0 : 1)'; then
          echo "::error title=bindwatch::Node 20.18 or later must be on the PATH; add actions/setup-node before this step"
          exit 2
        fi
        if [ ! -f dist/action.js ] || [ ! -d node_modules ]; then
          # These are most of the download, and the build needs none of them.
          npm pkg delete devDependencies.{@octokit/openapi,@biomejs/biome,knip,vitest}
          npm ci --include=dev --no-audit --no-fund --loglevel=error
        fi
    - name: Check
      id: check
      shell: bash
      working-directory: ${{ github.action_path }}
      env:
        BINDWATCH_TOKEN: ${{ inputs.token }}
        BINDWATCH_COMMENT_AUTHOR: ${{ inputs.comment-author }}
        BINDWATCH_REGISTRY_URL: ${{ inputs.registry-url }}
      run: node dist/action.js
