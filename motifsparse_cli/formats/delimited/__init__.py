"""Text in rows and columns: working out its layout, reading it and writing it."""
