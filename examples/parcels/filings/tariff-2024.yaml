# yaml-language-server: $schema=../../../schemas/filing.schema.json
filing: tariff-2024
title: The first tariff
filed: 2023-11-01
operative: 2024-01-01

add:
  - rule: postage
    cite: Tariff, section 1
    summary: Two flat prices, and then a price for each kilogram begun.
    define: postage
    tiers:
      by: weight
      rows:
        - {to: 2, value: 3.50}
        - {above: 2, to: 10, value: 6.00}
        - above: 10
          value: round_up(weight, 1) * 0.70

  - rule: weight-limit
    cite: Tariff, section 2
    summary: A parcel weighs at most 30 kg.
    decision: quote
    require: weight <= 30
    message: "{weight} kg is {weight - 30} kg too heavy"

  - rule: weight-limit.contract
    cite: Tariff, section 2(b)
    summary: A freight contract lifts the weight limit.
    when: contract
    exempts: [weight-limit]

examples:
  - name: two kilograms are in the first row
    decision: quote
    date: 2024-01-01
    facts: {weight: 2}
    expect: {allowed: true, total: 3.50}
  - name: too heavy
    decision: quote
    date: 2024-01-01
    facts: {weight: 30.5}
    expect: {violations: [weight-limit]}
  - name: but not under a contract
    decision: quote
    date: 2024-01-01
    facts: {weight: 30.5, contract: true}
    expect: {allowed: true, postage: 21.70}
