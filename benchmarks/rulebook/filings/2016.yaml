filing: "2016"
title: A wider grid for three test groups, for two years
filed: 2016-10-03
operative: 2016-10-03
through: 2018-09-28
when: venue == "NYSE"

add:
  - rule: groups.grid
    cite: Workload F
    when: pilot_group in ["G1", "G2", "G3"]
    overrides: nyse.grid
    define: mpv
    value: 0.05
  - rule: groups.retail-grid
    cite: Workload G
    when: order_type == "rpi" and pilot_group in ["G2", "G3"]
    overrides: groups.grid
    define: mpv
    value: 0.005
  - rule: groups.refusals
    cite: Workload H
    when: pilot_group == "G3"
    decision: order
    require: order_type not in ["g_quote", "buy_minus"]
