"""What every widget is built from: inputs, forms, panels, links and displays."""
