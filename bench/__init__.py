"""Measures Pincer beside other reasoners. See docs/performance.md."""
