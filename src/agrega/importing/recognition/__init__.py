"""What each table and column is: by a known program's profile, or else by its headers and its cells."""
