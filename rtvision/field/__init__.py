"""The field system: its layout, and the demo that runs it."""
