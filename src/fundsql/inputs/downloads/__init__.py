"""What is known of publishers' downloads."""
