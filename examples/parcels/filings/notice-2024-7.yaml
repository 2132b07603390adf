# yaml-language-server: $schema=../../../schemas/filing.schema.json
filing: notice-2024-7
title: An express service, and dearer small parcels
filed: 2024-05-15
operative: 2024-07-01

amend:
  - rule: postage
    cite: Tariff, section 1
    summary: Two flat prices, and then a price for each kilogram begun.
    define: postage
    tiers:
      by: weight
      rows:
        - {to: 2, value: 3.95}
        - {above: 2, to: 10, value: 6.00}
        - above: 10
          value: round_up(weight, 1) * 0.70

add:
  - rule: express
    cite: Tariff, section 3
    summary: Express costs 40% more, to the nearest five pence.
    when: service == "express"
    define: surcharge
    value: round_nearest(postage * 0.40, 0.05)

  - rule: express.cut-off
    cite: Tariff, section 3(b)
    summary: Express parcels leave at 16:00.
    when: service == "express" and handed_in > 16:00
    decision: quote
    caveat: Handed in at {handed_in}, the parcel leaves on the next working day.

examples:
  - name: the old price on its last day
    decision: quote
    date: 2024-06-30
    facts: {weight: 1}
    expect: {total: 3.50}
  - name: a late express parcel
    decision: quote
    date: 2024-07-01
    facts: {weight: 1, service: express, handed_in: 16:01}
    expect: {surcharge: 1.60, total: 5.55, caveats: [express.cut-off]}
