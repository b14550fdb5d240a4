"""The clinics of a district: gathered from their files, compared like with like, and followed over time."""
