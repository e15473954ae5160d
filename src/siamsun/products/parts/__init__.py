"""What several products share: the shaping, describing and remembering of their results."""
