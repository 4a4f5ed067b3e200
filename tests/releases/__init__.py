"""A backup and a product file from each release, which every later release must open.

Before a release, `python -m tests.releases` adds its folder. The folders of past releases never change.
"""
