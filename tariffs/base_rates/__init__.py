"""Methodology No. 1 on anyone's figures: the calculator, its REST route, and estimates saved into a draft."""
