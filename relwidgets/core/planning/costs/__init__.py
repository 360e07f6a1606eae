"""What a test costs, and the plan that costs least once wrong decisions are counted."""
