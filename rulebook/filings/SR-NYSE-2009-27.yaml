# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: SR-NYSE-2009-27
title: The odd lot of a PRL is priced like other odd lots
release: 34-59613
filed: 2009-03-11
operative: 2009-03-16
basis: described

add:
  - rule: nyse.124.40.display-book
    cite: NYSE Rule 124.40
    summary: On Display Book in a migrated symbol, a PRL's odd lot joins the queue, with the priority of its entry.
    stream: odd_lots
    on: round_lots_done
    when: system == "display_book" and enhanced
    overrides: [nyse.124.40.prl]
    do:
      - signal: join

  - rule: nyse.124.40.migration
    cite: NYSE Rule 124.40
    summary: Symbols migrated one by one, so a PRL on Display Book must say whether its symbol has.
    stream: odd_lots
    on: order
    step: note
    when: channel == "display_book" and quantity > round_lot and not multiple_of(quantity, round_lot) and migrated == null
    do:
      - reject: the field `migrated` is needed to price the PRL {order_id}, but was not given
