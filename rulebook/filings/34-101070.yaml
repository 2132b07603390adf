# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: 34-101070
title: Rule 612 gains a half-penny increment
release: 34-101070
filed: 2024-09-18
operative: 2025-11-03
basis: secondary

amend:
  - rule: sec.612
    cite: SEC Rule 612
    summary: From $1.00, a stock whose average spread is at most $0.015 is quoted in half pennies, and any other in pennies.
    assumption: A stock whose average spread is not given keeps the penny.
    define: mpv
    tiers:
      by: price
      rows:
        - {below: 1.00, value: 0.0001}
        - from: 1.00
          value: if average_spread != null and average_spread <= 0.015 then 0.005 else 0.01

examples:
  - name: as adopted, the day before
    decision: order
    date: 2025-11-02
    known: 2024-10-01
    facts: {venue: OTHER, side: buy, price: 10.005, average_spread: 0.012}
    expect: {mpv: 0.01}
  - name: as adopted, the first day
    decision: order
    date: 2025-11-03
    known: 2024-10-01
    facts: {venue: OTHER, side: buy, price: 1.00, average_spread: 0.015}
    expect: {allowed: true, mpv: 0.005}
  - name: a wider spread keeps the penny
    decision: order
    date: 2025-11-03
    known: 2024-10-01
    facts: {venue: OTHER, side: buy, price: 10.005, average_spread: 0.0151}
    expect: {allowed: false, mpv: 0.01}
  - name: so does one that is not given
    decision: order
    date: 2025-11-03
    known: 2024-10-01
    facts: {venue: OTHER, side: buy, price: 10.005}
    expect: {mpv: 0.01}
  - name: below a dollar nothing changes
    decision: order
    date: 2025-11-03
    known: 2024-10-01
    facts: {venue: OTHER, side: buy, price: 0.9999, average_spread: 0.012}
    expect: {mpv: 0.0001}
