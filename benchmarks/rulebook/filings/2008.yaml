filing: "2008"
title: The third venue gains a sub-penny tier, and moves such prices to the penny
filed: 2008-11-28
operative: 2008-11-28
when: venue == "NYSE"

amend:
  - rule: nyse.grid
    cite: Workload B
    define: mpv
    tiers:
      by: price
      rows: [{below: 1, value: 0.0001}, {from: 1, below: 100000, value: 0.01}, {from: 100000, value: 0.10}]

add:
  - rule: nyse.to-penny
    cite: Workload E
    when: price < 1
    define: working_price
    value: if side == "sell" then round_up(price, 0.01) else round_down(price, 0.01)
