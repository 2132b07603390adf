format: 1
title: Benchmark workload
description: A small order check that other engines can express too. It is not a statement of any venue's rules.
timezone: America/New_York

facts:
  price: {type: decimal, check: price > 0}
  quantity: {type: integer}
  side: {type: enum, values: [buy, sell]}
  order_type: {type: enum, values: [limit, g_quote, buy_minus, rpi], default: limit}
  venue: {type: enum, values: [NYSE, INET, BRUT]}
  listing: {type: enum, values: [NYSE, AMEX, NASDAQ]}
  pilot_group: {type: enum, values: [none, C, G1, G2, G3], default: none}

terms:
  mpv: {type: decimal}
  working_price: {type: decimal, default: price}

decisions:
  order:
    outputs: [mpv, working_price]
