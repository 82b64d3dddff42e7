"""What a method is made of: the oracle that it asks, its options, a predictor, and the steps that it yields."""
