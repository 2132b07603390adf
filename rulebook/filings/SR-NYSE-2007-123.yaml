# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: SR-NYSE-2007-123
title: LRPs from the last published quote
release: 34-57063
filed: 2007-12-27
operative: 2007-12-27

amend:
  # Section II.A.1.c of the filing
  - rule: nyse.1000.open-on-quote
    cite: NYSE Rule 1000(a)(iv)
    summary: A stock that opens on a quote takes its LRPs from that quote, until its first sale.
    stream: lrp
    on: open
    step: react
    when: price == null
    do:
      - set: {high_lrp: offer + lrp_value, high_from_sale: false}
      - set: {low_lrp: bid - lrp_value, low_from_sale: false}

  # Section II.A.1.d of the filing
  - rule: nyse.1000.resume-after-quote
    cite: NYSE Rule 1000(a)(iv)
    summary: When a suspension that a quote began ends, each slow side takes its LRP from the last quote, until the next sale.
    stream: lrp
    on: [resume, resume_timer]
    step: react
    when: suspended_by == "quote"
    do:
      - when: high_slow
        set: {high_lrp: last_offer + lrp_value, high_from_sale: false}
      - when: low_slow
        set: {low_lrp: last_bid - lrp_value, low_from_sale: false}
