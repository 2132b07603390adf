# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: SR-NYSE-2009-45
title: PRL pricing in Floor broker systems, and which systems accept PRL and GTC orders
release: 34-60138
filed: 2009-06-08
operative: 2009-06-08

add:
  - rule: nyse.124.40.bbss
    cite: NYSE Rule 124.40
    summary: In the booth system, a PRL's odd lot is still priced by its last round lot, even in a migrated symbol.
    confirmed_through: 2009-12-31
    stream: odd_lots
    on: round_lots_done
    when: system == "bbss"
    overrides: [nyse.124.40.prl]
    do:
      - signal: follow_last_fill
        with: {fill_price: fill_price}

  - rule: nyse.124.40.bbss-upgrade
    cite: NYSE Rule 124.40
    summary: The booth system's PRL pricing was meant to be temporary.
    operative: 2010-01-01
    when: venue == "NYSE" and channel == "bbss" and lot == "prl"
    decision: order
    caveat: The booth system's PRL pricing was to be upgraded by the end of 2009. Whether it was is not known.

  - rule: nyse.124.40.handheld
    cite: NYSE Rule 124.40
    summary: A Floor broker's hand-held device refuses PRL orders.
    when: venue == "NYSE" and channel == "handheld"
    decision: order
    require: lot != "prl"
    message: a hand-held device refuses a PRL order ({quantity} shares, with a round lot of {round_lot})

  - rule: nyse.124.40.refused
    cite: NYSE Rule 124.40
    summary: An order that its channel refuses never reaches the Odd-lot System.
    stream: odd_lots
    on: order
    step: react
    # Asked as a market order, so that only the channel can refuse it.
    when: >-
      not allows(order, venue = "NYSE", order_type = "market", side = side, quantity = quantity,
      round_lot = round_lot, channel = channel, migrated = migrated)
    overrides: [nyse.124.entry]
    do: []

  - rule: nyse.13.gtc-handheld
    cite: NYSE Rule 13
    summary: A Floor broker's hand-held device refuses GTC orders.
    when: venue == "NYSE" and channel == "handheld"
    decision: order
    require: time_in_force != "gtc"
    message: a hand-held device refuses GTC orders

  - rule: nyse.13.gtc-bbss
    cite: NYSE Rule 13
    summary: The booth system refuses GTC orders in a migrated symbol.
    when: venue == "NYSE" and channel == "bbss" and time_in_force == "gtc"
    decision: order
    require: not migrated
    message: the booth system refuses GTC orders in a migrated symbol
