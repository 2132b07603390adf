"""The values that rules work on: their types, how they are read and shown, and exact arithmetic."""
