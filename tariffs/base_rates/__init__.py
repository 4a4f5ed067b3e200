"""Methodologies No. 1 and 2 on anyone's figures: the calculators, the REST route, and estimates saved into a draft."""
