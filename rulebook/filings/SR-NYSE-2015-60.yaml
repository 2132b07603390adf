# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: SR-NYSE-2015-60
title: NYSE takes no GTC orders
release: 34-76649
filed: 2016-02-26
operative: 2016-02-26
confirmed_through: 2018-09-28
basis: secondary
when: venue == "NYSE"

repeal: [nyse.13.gtc-handheld, nyse.13.gtc-bbss]

add:
  - rule: nyse.13.no-gtc
    cite: NYSE Rule 13
    summary: No channel accepts GTC orders.
    when: time_in_force == "gtc"
    decision: order
    require: false
    message: NYSE does not accept GTC orders
