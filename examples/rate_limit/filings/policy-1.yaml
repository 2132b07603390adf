# yaml-language-server: $schema=../../../schemas/filing.schema.json
filing: policy-1
title: A quota for each minute
filed: 2025-01-01
operative: 2025-01-01

add:
  - rule: window
    cite: Policy, section 1
    summary: The quota is for any one minute.
    stream: requests
    define: window
    value: 1m

  - rule: quota
    cite: Policy, section 2
    summary: A request is served if its cost fits in what is left of the quota.
    stream: requests
    on: request
    do:
      - for: served
        where: served_at <= time - window
        do:
          - delete: served
      - let: {spent: cost}
      - for: served
        do:
          - set: {spent: spent + paid}
      - when: spent > quota
        signal: refuse
      - when: spent <= quota
        do:
          - insert: served
            with: {served_at: time, paid: cost}
          - emit: {result: served}

  - rule: refusal
    cite: Policy, section 3
    summary: A request over the quota is refused.
    stream: requests
    on: refuse
    do:
      - emit: {result: refused}

examples:
  - name: the window slides
    stream: requests
    date: 2025-01-01
    facts: {client: a, event: request}
    events: [{time: "10:00:00", cost: 3}, {time: "10:00:59"}, {time: "10:01:00"}]
    expect: [{result: served}, {result: refused}, {result: served}]
