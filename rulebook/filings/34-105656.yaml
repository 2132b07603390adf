# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: 34-105656
title: The half-penny increment moves to November 2027
release: 34-105656
filed: 2026-06-11
basis: secondary

reschedule:
  - {filing: 34-101070, operative: 2027-11-01}
