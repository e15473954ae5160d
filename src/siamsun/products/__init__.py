"""One short module for each public function, and nothing else."""
