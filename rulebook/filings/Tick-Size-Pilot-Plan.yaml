# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: Tick-Size-Pilot-Plan
title: Plan to Implement a Tick Size Pilot Program
release: 34-74892
filed: 2015-05-06
approved: 2015-05-06
operative: 2016-10-03
through: 2018-09-28
basis: secondary

add:
  - rule: pilot.quoting
    cite: Tick Size Pilot Plan, Section VI
    summary: Test Groups One, Two and Three are quoted in nickels, on every venue and at any price.
    when: test_group in ["G1", "G2", "G3"]
    define: mpv
    value: 0.05
    overrides: [sec.612, nyse.62.10, venue-increment]
    yields_to: [unpriced]

  - rule: pilot.phase-in.g3-waits
    cite: Tick Size Pilot Plan, phase-in
    summary: A security that the list puts in Test Group Three counts as a control until that group begins.
    through: 2016-10-16
    when: looked_up(pilot_group) and pilot_group == "G3"
    define: test_group
    value: C

  - rule: pilot.phase-in.g1-g2
    cite: Tick Size Pilot Plan, phase-in
    summary: The list doesn't say on which day a security in Test Group One or Two began.
    through: 2016-10-16
    when: looked_up(pilot_group) and pilot_group in ["G1", "G2"]
    decision: &all [order, trade, match, discretion, indication, bands, collar]
    caveat: "{pilot_group} was phased in from 2016-10-03 to 2016-10-17, so {symbol} may not have begun yet."

  - rule: pilot.phase-in.g3
    cite: Tick Size Pilot Plan, phase-in
    summary: The list doesn't say on which day a security in Test Group Three began.
    through: 2016-10-30
    when: looked_up(pilot_group) and pilot_group == "G3"
    decision: *all
    caveat: G3 was phased in from 2016-10-17 to 2016-10-31, so {symbol} may not have begun yet.

  - rule: pilot.unknown-group
    cite: Tick Size Pilot Plan
    summary: Without a group or the list, a symbol is treated as outside the Pilot.
    when: symbol != null and not given(pilot_group) and not loaded(pilot)
    decision: *all
    caveat: "{symbol} is treated as outside the Tick Size Pilot. Give pilot_group, or FINRA's list as the data `pilot`."

  - rule: pilot.trading-increment
    cite: Tick Size Pilot Plan, Section VI
    summary: Test Groups Two and Three trade in nickels.
    when: test_group in ["G2", "G3"]
    define: trading_increment
    value: 0.05

  - rule: pilot.trading
    cite: Tick Size Pilot Plan, Section VI
    summary: An execution must be in the trading increment.
    when: trading_increment != null
    decision: trade
    require: multiple_of(price, trading_increment)
    message: "{price} is not a multiple of the trading increment, {trading_increment}"

  - rule: pilot.trading.midpoint
    cite: Tick Size Pilot Plan, Section VI
    summary: A trade at the midpoint of the protected quotes may be off the increment.
    when: protected_bid != null and protected_offer != null and price * 2 == protected_bid + protected_offer
    exempts: [pilot.trading]

  - rule: pilot.trading.retail
    cite: Tick Size Pilot Plan, Section VI
    summary: A retail order may trade off the increment if it gets half a penny better than the quote that it would take.
    when: >-
      retail and far_quote != null
      and (if side == "buy" then price <= far_quote - 0.005 else price >= far_quote + 0.005)
    exempts: [pilot.trading]

  - rule: pilot.trading.negotiated
    cite: Tick Size Pilot Plan, Section VI
    summary: A negotiated trade may be off the increment.
    when: negotiated
    exempts: [pilot.trading]

  - rule: pilot.trading.customer-protection
    cite: Tick Size Pilot Plan, Section VI
    summary: A customer's order may be filled off the increment, to protect it after the firm has traded ahead of it.
    when: customer_protection
    exempts: [pilot.trading]

  - rule: pilot.trade-at
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: In Test Group Three, during regular hours, no sell executes at the protected bid and no buy at the protected offer.
    when: test_group == "G3" and regular_hours and far_quote != null
    decision: trade
    require: price != far_quote
    message: the Trade-at Prohibition forbids a {side} at the protected quote of {far_quote}

  - rule: pilot.trade-at.untested
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: Trade-at can't be tested without the protected quote.
    when: test_group == "G3" and regular_hours and far_quote == null
    decision: trade
    caveat: Trade-at was not tested, as {if side == "buy" then "protected_offer" else "protected_bid"} was not given.

  - rule: pilot.trade-at.taiso
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: A Trade-at ISO may trade at the protected quote.
    when: order_type == "taiso"
    exempts: [pilot.trade-at]

  - rule: pilot.trade-at.swept
    cite: Tick Size Pilot Plan, Section VI(D); NYSE Rule 67(e)(4)(C)(x)
    summary: A venue may trade at a protected quote if it routed ISOs or Trade-at ISOs against its full displayed size.
    when: swept
    exempts: [pilot.trade-at]

  - rule: pilot.block-size
    cite: Tick Size Pilot Plan, Section I
    summary: Block Size is 5,000 shares or $100,000, in an order that was neither made of smaller ones nor broken into them.
    assumption: The two sizes have not been checked against any source.
    define: block_size
    value: not aggregated_or_split and (quantity >= 5000 or quantity * price >= 100000)

  - rule: pilot.trade-at.block
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: An order of Block Size may trade at the protected quote.
    when: block_exception
    exempts: [pilot.trade-at]

  - rule: pilot.trade-at.displayed
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: A venue may trade at the protected quote up to the size that it displays there.
    assumption: &unchecked This exception has not been checked against any source.
    when: quantity <= displayed_size
    exempts: [pilot.trade-at]

  - rule: pilot.trade-at.negotiated
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: A negotiated trade may be at the protected quote.
    assumption: *unchecked
    when: negotiated
    exempts: [pilot.trade-at]

  - rule: pilot.trade-at.auction
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: A single-priced opening, reopening or close may be at the protected quote.
    assumption: *unchecked
    when: auction
    exempts: [pilot.trade-at]

  - rule: pilot.trade-at.crossed
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: Trade-at is lifted while the market is crossed.
    assumption: *unchecked
    when: protected_bid != null and protected_offer != null and protected_bid > protected_offer
    exempts: [pilot.trade-at]

  - rule: pilot.trade-at.other
    cite: Tick Size Pilot Plan, Section VI(D)
    summary: The Plan has further exceptions. The caller says whether one holds.
    assumption: *unchecked
    when: other_exception
    exempts: [pilot.trade-at]
