"""What a waiver or a verdict rests on."""
