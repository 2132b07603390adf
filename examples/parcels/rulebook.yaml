# yaml-language-server: $schema=../../schemas/rulebook.schema.json
format: 1
title: Parcel tariff
description: The fee schedule of an imaginary courier.
timezone: Europe/London

facts:
  weight: {type: decimal, check: weight > 0, description: "The parcel's weight, in kilograms."}
  service: {type: enum, values: [standard, express], default: standard, description: How fast it travels.}
  handed_in: {type: time, default: "09:00", description: When it reaches the counter.}
  contract: {type: boolean, default: false, description: The sender has a freight contract.}

terms:
  postage: {type: decimal, description: The charge for the weight.}
  surcharge: {type: decimal, default: 0, description: Any charge on top.}
  total: {type: decimal, default: postage + surcharge, description: What the sender pays.}

decisions:
  quote:
    description: Is the parcel accepted, and what does it cost?
    outputs: [postage, surcharge, total]
