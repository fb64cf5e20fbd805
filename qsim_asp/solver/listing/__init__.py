"""What is done once the length is known: calming, and listing all simulations."""
