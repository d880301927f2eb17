"""What the user asked for: the inputs, the settings and the recipe keys."""
