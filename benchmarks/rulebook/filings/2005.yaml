filing: "2005"
title: Each venue has a grid, and prices must be on it
filed: 2005-01-01
operative: 2005-01-01

add:
  - {rule: on-grid, cite: Workload A, decision: order, require: "multiple_of(price, mpv)"}
  - rule: nyse.grid
    cite: Workload B
    when: venue == "NYSE"
    define: mpv
    tiers: {by: price, rows: [{below: 100000, value: 0.01}, {from: 100000, value: 0.10}]}
  - rule: nasdaq.grid
    cite: Workload C
    when: venue in ["INET", "BRUT"]
    define: mpv
    tiers: {by: price, rows: [{below: 1, value: 0.0001}, {from: 1, value: 0.01}]}
