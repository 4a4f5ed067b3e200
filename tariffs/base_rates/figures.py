"""What the method's figures are called, on a page and in a refusal."""

from office.text import Message

LABELS = {
    "contracts": Message("Expected number of contracts n"),
    "quantile": Message("Quantile α"),
    "load": Message("Load f, %"),
    "printed_gross": Message("Printed gross rate, %"),
    "guarantee": Message("Safety guarantee γ"),
    "loss_ratios": Message("Loss ratios by year, %"),
    "yearly_sums": Message("Sums insured by year"),
    "yearly_payouts": Message("Payouts by year"),
    "first_year": Message("First year"),
    "perils": Message("Perils"),
    "probability": Message("Probability q"),
    "claims": Message("Number of claims M"),
    "exposure": Message("Exposure N, contract-years"),
    "payout_ratio": Message("Payout ratio r"),
    "mean_payout": Message("Mean payout Sb"),
    "mean_sum": Message("Mean sum insured S"),
    "payout_deviation": Message("Standard deviation of a payout R"),
}
