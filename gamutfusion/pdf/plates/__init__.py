"""A page as one picture for each ink, and what follows from those: the proof, totals and coverage."""
