# yaml-language-server: $schema=../../../schemas/filing.schema.json
filing: policy-2
title: A client that goes over its quota is locked out
filed: 2025-05-01
operative: 2025-06-01

amend:
  - rule: refusal
    cite: Policy, section 3
    summary: A request over the quota is refused, and locks the client out for five minutes.
    stream: requests
    on: refuse
    do:
      - emit: {result: refused}
      - set: {locked: true}
      - start: unlock
        at: time + 5m

add:
  - rule: lock-out
    cite: Policy, section 4
    summary: A client that is locked out is refused.
    stream: requests
    on: request
    when: locked
    overrides: [quota]
    do:
      - emit: {result: refused}

  - rule: lock-out.end
    cite: Policy, section 4
    summary: A lock-out ends by itself.
    stream: requests
    on: unlock
    do:
      - set: {locked: false}
      - emit: {result: unlocked}

examples:
  - name: a lock-out lasts five minutes
    stream: requests
    date: 2025-06-01
    facts: {client: a, event: request}
    events: [{time: "10:00:00", cost: 4}, {time: "10:04:59"}, {time: "10:06:00"}]
    expect: [{result: refused}, {result: refused}, {time: "10:05:00", result: unlocked}, {result: served}]
