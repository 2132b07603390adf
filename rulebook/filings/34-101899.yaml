# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: 34-101899
title: The half-penny increment is stayed
release: 34-101899
filed: 2024-12-12
basis: secondary

reschedule:
  - {filing: 34-101070, operative: stayed}
