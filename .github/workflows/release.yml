name: Release

on: workflow_dispatch

permissions:
  contents: read

concurrency: release

jobs:
  checks:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: checks
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          # With the tags, so that a version is not released twice.
          fetch-depth: 0
      # The Action runs on Node 24, and the command's bytecode is saved for the Node that builds it.
      - uses: actions/setup-node@v5
        with:
          node-version: "24"
          package-manager-cache: false
      - run: npm ci --ignore-scripts
      - run: npm run build:release -- "$RUNNER_TEMP/release"
      - name: Tag
        run: |
          git config user.name 'github-actions[bot]'
          git config user.email 'github-actions[bot]@users.noreply.github.com'
          node scripts/tag-release.mjs "$RUNNER_TEMP/release/tag" >"$RUNNER_TEMP/refspecs"
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          version=$(node --print 'require("./package.json").version')
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          if [[ $version == *-* ]]; then channel=next flags=(--prerelease); else channel=latest flags=(); fi
          npm publish "$RUNNER_TEMP/release/bindwatch.tgz" --tag "$channel"
          gh auth setup-git
          xargs git push --atomic origin <"$RUNNER_TEMP/refspecs"
          gh release create "v$version" "$RUNNER_TEMP/release/bindwatch.tgz" --notes "Built from $GITHUB_SHA." "${flags[@]}"
