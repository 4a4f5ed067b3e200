"""Methodology No. 1 on anyone's figures: the calculator page and its REST route."""
