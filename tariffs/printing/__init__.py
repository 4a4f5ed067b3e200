"""Pure: HTML to PDF, typeset formulas, amounts in words."""
