# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: SR-NYSE-2008-123
title: Minimum price variation of $0.0001 below $1.00
release: 34-59025
filed: 2008-11-26
operative: 2008-11-28

amend:
  - rule: nyse.62.10
    cite: NYSE Rule 62.10
    summary: Three tiers, chosen by the order's own price.
    confirmed_through: 2018-09-28
    when: venue == "NYSE"
    define: mpv
    overrides: [sec.612]
    tiers:
      by: price
      rows:
        - {below: 1.00, value: 0.0001}
        - {from: 1.00, below: 100000, value: 0.01}
        - {from: 100000, value: 0.10}

add:
  - rule: nyse.62.20
    cite: NYSE Rule 62.20
    summary: A sub-penny price is rounded to the penny, a bid down and an offer up, for display, routing and execution.
    when: venue == "NYSE" and valid_sub_penny
    define: working_price
    value: if side == "buy" then round_down(price, 0.01) else round_up(price, 0.01)

  - rule: nyse.62.20.above-zero
    cite: NYSE Rule 62.20
    summary: A bid may not be rounded to zero.
    assumption: The filing doesn't say what happens to a bid below a penny. It is taken to be refused.
    when: venue == "NYSE" and valid_sub_penny
    decision: order
    require: working_price > 0
    message: a bid of {price} would be rounded to zero

  # Footnote 9 of the filing
  - rule: nyse.124.penny-nbbo
    cite: NYSE Rule 124
    summary: The Odd-lot System remembers the last NBBO with no sub-penny price.
    through: 2009-01-02
    stream: odd_lots
    on: quote
    step: note
    when: multiple_of(bid, 0.01) and multiple_of(offer, 0.01)
    do:
      - set: {penny_bid: bid, penny_offer: offer}

  - rule: nyse.124.penny-price
    cite: NYSE Rule 124
    summary: >-
      An execution that is priced from the NBBO uses the last one with no sub-penny price. With none, or one through
      its limit, the order waits.
    assumption: The filing gives ten weeks from 2008-10-24 as the latest end. The rule is taken to last all that time.
    through: 2009-01-02
    stream: odd_lots
    define: imbalance_price
    overrides: [nyse.124.nbbo-price]
    yields_to: [nyse.124.late-price]
    value: >-
      if direction == "buy"
      then (if limit != null and penny_offer != null and penny_offer > limit then null else penny_offer)
      else (if limit != null and penny_bid != null and penny_bid < limit then null else penny_bid)
