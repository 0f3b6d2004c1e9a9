"""The shaking from one earthquake."""
