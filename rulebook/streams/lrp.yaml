streams:
  lrp:
    description: NYSE's liquidity replenishment points (LRPs), which suspend automatic execution when prices move fast.
    key: symbol
    daily: true
    parameters:
      lrp_value:
        type: decimal
        check: lrp_value > 0
        lookup: {table: lrp_values, key: symbol, column: lrp_value}
        description: How far each LRP lies from the price that it is set from.
      resume_after:
        type: decimal
        optional: true
        check: resume_after >= 0 and multiple_of(resume_after, 0.000001)
        lookup: {table: resume_delays, key: symbol, column: resume_after}
        description: For a tape with no `resume` events, the seconds after which a suspension ends.
    events:
      open:
        description: The stock opens, on a sale or else on a quote.
        fields:
          price: {type: decimal, optional: true, check: price > 0}
          bid: {type: decimal, optional: true, check: bid > 0}
          offer: {type: decimal, optional: true, check: offer > 0}
        check: price != null or (bid != null and offer != null)
      trade:
        fields:
          price: {type: decimal, check: price > 0}
          manual: {type: boolean, default: false, description: The specialist entered it.}
          away: {type: boolean, default: false, description: It took place on another market.}
      quote:
        description: The Exchange publishes a quote.
        fields:
          bid: {type: decimal, check: bid > 0}
          offer: {type: decimal, check: offer > 0}
      resume: {description: The specialist resumes automatic execution.}
    timers:
      resume_timer: {description: A suspension has lasted `resume_after` seconds.}
      clock: {description: It is time for the periodic recalculation.}
    signals:
      reset: {description: Set both LRPs from the last sale.}
      suspend:
        description: Suspend automatic execution.
        fields:
          cause: {type: enum, values: [trade, quote]}
      restore: {description: Resume automatic execution.}
    state:
      last_sale: {type: decimal, optional: true}
      last_bid: {type: decimal, optional: true}
      last_offer: {type: decimal, optional: true}
      high_lrp: {type: decimal, optional: true}
      low_lrp: {type: decimal, optional: true}
      high_from_sale: {type: boolean, default: false, description: "There is a high LRP, and it came from a sale."}
      low_from_sale: {type: boolean, default: false, description: "There is a low LRP, and it came from a sale."}
      high_slow: {type: boolean, default: false, description: The offer was quoted above the high LRP.}
      low_slow: {type: boolean, default: false, description: The bid was quoted below the low LRP.}
      suspended_by: {type: enum, values: [nothing, trade, quote], default: nothing}
    terms:
      reset_interval: {type: duration, description: The time between periodic recalculations.}
    steps: [note, react, finish, report]
    record:
      event: {type: text}
      high_lrp: {type: decimal, optional: true}
      low_lrp: {type: decimal, optional: true}
      auto_execution: {type: boolean}
