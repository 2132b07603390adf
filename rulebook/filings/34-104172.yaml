# yaml-language-server: $schema=../../schemas/filing.schema.json
filing: 34-104172
title: The half-penny increment moves to November 2026
release: 34-104172
filed: 2025-10-31
basis: secondary

reschedule:
  - {filing: 34-101070, operative: 2026-11-02}
