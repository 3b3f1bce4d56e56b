"""The adaptive large neighbourhood search: one compiled loop, and two presets for it."""
