"""What a service record says by itself: each unit's history, and the evidence on each component."""
