"""The Control chain tab."""
