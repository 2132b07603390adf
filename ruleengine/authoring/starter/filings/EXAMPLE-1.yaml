# A sample, to replace with your first filing.
filing: EXAMPLE-1
title: Fees and a limit for payments
filed: 2019-12-02
operative: 2020-01-01

add:
  - rule: fee.standard
    cite: Fee Schedule, section 1
    summary: Larger payments pay a higher fee.
    define: fee
    tiers:
      by: amount
      rows:
        - {below: 100, value: 0.50}
        - {from: 100, value: 2.00}

  - rule: limit.retail
    cite: Fee Schedule, section 2
    summary: A retail customer may pay up to 10,000 at a time.
    when: customer == "retail"
    decision: payment
    require: amount <= 10000
    message: "{amount} is over the limit for a retail customer"

examples:
  - name: a small payment pays the lower fee
    decision: payment
    date: 2020-01-01
    facts: {amount: 99.99}
    expect: {allowed: true, fee: 0.50}

  - name: a retail payment over the limit is refused
    decision: payment
    date: 2020-01-01
    facts: {amount: 10000.01}
    expect: {allowed: false, fee: 2.00}
