"""What the tests share: input builders, cached builds, and plain-Python implementations of the papers."""
