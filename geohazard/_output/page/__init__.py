"""The interactive page. Its scripts repeat the engine's steps on tables that come from here."""
