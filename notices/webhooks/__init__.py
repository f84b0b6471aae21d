"""Signed messages to other programs, as Standard Webhooks defines them."""
