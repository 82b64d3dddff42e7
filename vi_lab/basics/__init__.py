"""What everything else is written with: checked inputs, norms and matrices."""
