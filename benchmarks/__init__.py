"""Measurements that are run by hand. They are not tests."""
