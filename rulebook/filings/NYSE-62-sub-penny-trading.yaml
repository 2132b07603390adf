# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: NYSE-62-sub-penny-trading
title: NYSE stops rounding sub-penny prices
summary: A change to Rule 62, published on 2009-11-09. It was phased in by symbol over some weeks.
filed: 2009-11-09
operative: 2010-02-01
basis: secondary
when: venue == "NYSE"

repeal: [nyse.62.20, nyse.62.20.above-zero]

add:
  - rule: nyse.62.dime-unconfirmed
    cite: NYSE Rule 62.10
    summary: No source shows whether the $0.10 tier outlasted this change.
    operative: 2010-02-02
    when: mpv != null and mpv == 0.10
    decision: order
    caveat: The $0.10 tier is unconfirmed after 2010-02-01.

examples:
  - name: NYSE still rounds the day before
    decision: order
    date: 2010-01-31
    facts: {venue: NYSE, side: buy, price: 0.9567}
    expect: {working_price: 0.95}
  - name: and then stops
    decision: order
    date: 2010-02-01
    facts: {venue: NYSE, side: buy, price: 0.0099}
    expect: {allowed: true, working_price: 0.0099}
  - name: the dime tier on that day
    decision: order
    date: 2010-02-01
    facts: {venue: NYSE, side: buy, price: 100000}
    expect: {mpv: 0.10, caveats: []}
  - name: and after it
    decision: order
    date: 2010-02-02
    facts: {venue: NYSE, side: buy, price: 100000}
    expect: {mpv: 0.10, caveats: [nyse.62.dime-unconfirmed]}
