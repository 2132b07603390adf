"""From YAML nodes to the model. Each reader reports its faults and goes on, so that one run finds them all."""
