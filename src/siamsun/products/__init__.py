"""One module for each thing that a user can ask for, and the engine that they share."""
