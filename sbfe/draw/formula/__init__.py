"""The formula as a picture: its gates, or a score's points against its cuts."""
