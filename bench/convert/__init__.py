"""Converters of public sets of problems, which are not part of Tercet."""
