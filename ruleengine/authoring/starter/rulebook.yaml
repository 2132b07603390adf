# The vocabulary. The rules themselves are in filings/, one file for each filing.
format: 1
title: New rulebook
timezone: UTC

# What the caller supplies.
facts:
  amount: {type: decimal, check: amount > 0, description: The amount of the payment.}
  customer: {type: enum, values: [retail, business], default: retail, description: Who pays.}

# What rules define.
terms:
  fee: {type: decimal, description: The charge for the payment.}

# The questions that can be asked.
decisions:
  payment:
    description: Is the payment accepted, and for what fee?
    outputs: [fee]
