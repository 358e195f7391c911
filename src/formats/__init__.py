"""Bytes and other libraries' objects to and from the core values, one format a file."""
