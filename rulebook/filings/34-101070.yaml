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
