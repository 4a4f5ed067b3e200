format: 1
product: cargo
name:
  ru: Грузы
  en: Cargo
quantile_table: classic
guarantee: 0.95
contracts: 10000
rate_decimals: 2
load: 30
commission: 10
allowed_loads: 20..30
term_rule: table
term_table:
  1: 0.20
  2: 0.30
  3: 0.40
  4: 0.50
  5: 0.60
  6: 0.70
  7: 0.75
  8: 0.80
  9: 0.85
  10: 0.90
  11: 0.95
  12: 1.00
endorsements:
  allows_risk_increase: yes
  risk_increase_range: 1.1..1.5
risks:
  damage:
    name: {ru: Повреждение, en: Damage}
    perils:
      - probability: 0.0200
        payout_ratio: 0.250
  theft:
    name: {ru: Кража, en: Theft}
    perils:
      - name: {ru: Полная, en: Total}
        claims: 20
        exposure: 10000
        payout_ratio: 1
      - name: {ru: Частичная, en: Partial}
        probability: 0.004
        mean_payout: 50000
        mean_sum: 500000
inputs:
  distance:
    name: {ru: Расстояние, en: Distance}
    type: whole
    bounds: (0, 20000]
  transport:
    name: {ru: Транспорт, en: Transport}
    type: choice
    choices:
      road: {ru: Автомобиль, en: Road}
      sea: {ru: Судно, en: Sea}
  guarded:
    name: {ru: Охрана, en: Guarded}
    type: choice
    choices:
      yes: Да
      no: Нет
  reloads:
    name: {ru: Перегрузки, en: Reloads}
    type: whole
    bounds: 0..10
    default: 0
factors:
  route:
    name: {ru: Маршрут, en: Route}
    kind: table
    row_input: distance
    column_input: transport
    table: |
      | distance    | road       | sea  |
      | [1, 500]    | 0.90       | -    |
      | [501, 2000] | 1.00       | 1.10 |
      | (2000, ∞)   | 1.20..1.40 | 1.30 |
  guard:
    name: {ru: Сопровождение, en: Escort}
    kind: table
    risks: [theft]
    row_input: guarded
    table: |
      | yes | 0.8 |
      | no  | 1   |
  handling:
    name: {ru: Перевалка, en: Handling}
    kind: formula
    formula: 1 + reloads / 20
  packing:
    name: {ru: Упаковка, en: Packing}
    kind: range
    allowed: 0.7..0.95; 1.05..2
    required_when: reloads > 2
examples:
  - name: Морем
    premium: 8910.00
    request:
      start: 2027-01-01
      end: 2027-12-31
      lines:
        - {risk: damage, sum_insured: 1000000}
      inputs: {distance: 900, transport: sea}
document:
  legal_basis: Закон № 4015-1
