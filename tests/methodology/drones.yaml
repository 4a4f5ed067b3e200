# A made-up product with everything that the samples lack: a known spread of payouts, a probability from claims,
# a wide table with bands across, a long formula, and both settings of endorsements.
format: 1
product: drones
name: {ru: "Беспилотники <b>", en: "Drones <b>"}
quantile_table: classic
guarantee: 0.98
contracts: 900
rate_decimals: 3
load: 30
commission: 12.5
allowed_loads: 20..30
term_rule: months
document:
  approved_by: {ru: Генеральный директор, en: Chief executive}
  order_number: 17-од
  order_date: 2026-03-02
  provisions:
    ru: |-
      Первый абзац.
      Второй абзац.
    en: The only paragraph.
endorsements:
  allows_risk_increase: yes
  risk_increase_range: 1.1..2
  charge_excess_only: yes
  allows_sum_change: yes
  refund_whole_months: yes
risks:
  crash:
    name: {ru: Крушение, en: Crash}
    perils:
      - claims: 37
        exposure: 1100.5
        mean_payout: 210000
        mean_sum: 600000
        payout_deviation: 90000
        note: {ru: По журналу полётов., en: From the flight log.}
  loss:
    name: {ru: Утрата, en: Loss}
    approved_rate: 2.5
    reference_rate: 2.4
    perils:
      - {name: {ru: Кража, en: Theft}, probability: 0.004, payout_ratio: 1}
      - {name: {ru: Улёт, en: Flyaway}, claims: 9, exposure: 700, payout_ratio: 0.8, mean_sum: 500000, payout_deviation: 40000}
  liability:
    name: {ru: Ответственность, en: Liability}
    perils:
      - {probability: 0.02, payout_ratio: 0.3, mean_sum: 1000000, payout_deviation: 250000}
inputs:
  mass: {name: {ru: Масса, en: Mass}, type: decimal, unit: {ru: кг, en: kg}}
  hours: {name: {ru: Налёт, en: Hours flown}, type: whole}
  frost: {name: {ru: Температура, en: Temperature}, type: whole, bounds: '[-60, 60]'}
factors:
  pilot:
    name: {ru: Пилот, en: Pilot}
    kind: range
    allowed: 0.5..2
    derivation: {ru: По классам пилотов., en: By the classes of pilots.}
  size:
    name: {ru: Масса и налёт, en: Mass and hours}
    kind: table
    row_input: mass
    column_input: hours
    table: |
      | mass    | [0, 10] | [11, 20] | [21, 30] | [31, 40] | [41, 50] | [51, 60] | [61, ∞)    |
      | (0, 5]  | 1.01    | 1.02     | 1.03     | 1.04     | 1.05     | 1.06     | 1.07       |
      | (5, 30) | 1.11    | 1.12     | -        | 1.14     | 1.15     | 1.16     | 1.17..1.90 |
  weather:
    name: {ru: Погода, en: Weather}
    kind: formula
    formula: max(0.5; min(3, 1 - frost / 70 × (1 + -frost / (100 + days)))) · (months + 1) / (months + 2) − 0.01
