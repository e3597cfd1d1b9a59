# The GitHub App's manifest. `bindwatch setup` adds the addresses of your server.
name: bindwatch
description: Reports changes to D code that make an unedited call reach a different function.
public: false

default_events:
  - pull_request
  - merge_group
  - push
  - check_run
  - check_suite
  - pull_request_review_comment
  - issue_comment

default_permissions:
  checks: write # the check run
  contents: read # the two trees, and the push event
  issues: read # the issue_comment event, for replies outside a thread
  merge_queues: read # the merge_group event
  metadata: read # GitHub requires it of every App
  pull_requests: write # review comments and the summary comment
