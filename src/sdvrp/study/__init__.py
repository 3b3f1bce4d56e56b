"""What runs many solves: several workers, fronts, validation and the paper's study."""
