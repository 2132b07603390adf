filing: "2006"
title: Two venues move sub-penny prices to the penny
filed: 2006-05-01
operative: 2006-05-01

add:
  - rule: nasdaq.to-penny
    cite: Workload D
    when: venue != "NYSE" and price < 1 and listing != "NASDAQ"
    define: working_price
    value: if side == "sell" then round_up(price, 0.01) else round_down(price, 0.01)
