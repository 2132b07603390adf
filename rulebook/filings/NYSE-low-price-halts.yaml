# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: NYSE-low-price-halts
title: NYSE halts stocks at $1.05 or less
filed: 2007-03-05
operative: 2007-03-05
through: 2008-11-16
basis: secondary
when: venue == "NYSE"

add:
  - rule: nyse.low-price-halt
    cite: NYSE's halts of low-priced stocks
    summary: An order at $1.05 or less may have met a halt. The halts themselves are not encoded.
    assumption: The halts are known to have lasted until 2008-11-17. That is taken as the first day without them.
    when: order_type != "market" and price <= 1.05
    decision: order
    caveat: NYSE halted stocks at $1.05 or less at this time, so the stock may not have been trading there.
