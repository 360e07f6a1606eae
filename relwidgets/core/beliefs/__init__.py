"""What is believed about one failure rate, and how evidence changes it."""
