"""Statistics from registers of contracts and claims."""
