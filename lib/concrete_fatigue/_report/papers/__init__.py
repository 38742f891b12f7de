"""The papers' tables and figures for a user's file: what `concrete-fatigue literature` gives."""
